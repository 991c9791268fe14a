// What the modules do to cells for a ParaView that would not take them as they are.
#include "check.h"

#include "base/memory.h"
#include "base/vec3.h"
#include "insitu/builds.h"
#include "insitu/catalyst2/simplices.h"
#include "mesh/shape.h"

#include <string.h>

// In Gmsh's order.
static const struct {
    ShapeKind kind;
    double volume;
    Vec3 corners[MAX_CORNERS];
} solids[] = {
    {SHAPE_TETRAHEDRON, 1.0 / 6, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    {SHAPE_PYRAMID, 1.0 / 3, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 1}}},
    {SHAPE_PRISM, 0.5, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}}},
    {SHAPE_HEXAHEDRON,
     1,
     {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}}};

// The solid, and then each of its faces as a cell. The angles choose which corner is the least.
static Dataset solid_with_faces(size_t solid, double roll, double yaw) {
    ShapeKind kind = solids[solid].kind;
    const Shape *shape = &shapes[kind];
    Dataset whole;
    dataset_create(&whole, (size_t)shape->corner_count, 1 + (size_t)shape->face_count, 32);
    int64_t next = 0;
    for (int k = 0; k < shape->corner_count; k++) {
        Vec3 p = solids[solid].corners[k];
        p = (Vec3){p.x, p.y * cos(roll) - p.z * sin(roll), p.y * sin(roll) + p.z * cos(roll)};
        p = (Vec3){p.x * cos(yaw) - p.y * sin(yaw), p.x * sin(yaw) + p.y * cos(yaw), p.z};
        memcpy(whole.points + 3 * next, &p, sizeof p);
        whole.connectivity[next++] = kind == SHAPE_PRISM ? shape->mirrored[k] : k;
    }
    whole.offsets[1] = next;
    whole.types[0] = vtk_cell_types[kind];
    int64_t *names = dataset_add(&whole, "cell_id", VALUE_INT64, 1, false);
    for (int f = 0; f < shape->face_count; f++) {
        for (int k = 0; k < shape->faces[f].corner_count; k++)
            whole.connectivity[next++] = shape->faces[f].corners[k];
        whole.offsets[f + 2] = next;
        whole.types[f + 1] = vtk_cell_types[face_shape(&shape->faces[f])];
        names[f + 1] = f + 1;
    }
    return whole;
}

static Vec3 corner(const Dataset *dataset, size_t cell, int k) {
    const double *p = dataset->points + 3 * dataset->connectivity[dataset->offsets[cell] + k];
    return (Vec3){p[0], p[1], p[2]};
}

// Of the tetrahedron on the cell's first four corners; positive if its base faces its tip.
static double signed_volume(const Dataset *dataset, size_t cell) {
    Vec3 edges[3];
    for (int k = 0; k < 3; k++)
        edges[k] = subtract(corner(dataset, cell, k + 1), corner(dataset, cell, 0));
    return dot(cross(edges[0], edges[1]), edges[2]) / 6;
}

static void check_cut(const Dataset *cut, double expected_volume) {
    const int64_t *names = cut->arrays[0].values;
    int uses[1 << MAX_CORNERS] = {0}; // of each triangle, as a set of points
    double volume = 0;
    for (size_t cell = 0; cell < cut->cell_count; cell++) {
        bool is_solid = names[cell] == 0;
        assert_int_equal(cut->types[cell],
                         vtk_cell_types[is_solid ? SHAPE_TETRAHEDRON : SHAPE_TRIANGLE]);
        int points = 0;
        for (int64_t at = cut->offsets[cell]; at < cut->offsets[cell + 1]; at++)
            points |= 1 << cut->connectivity[at];
        if (!is_solid) {
            uses[points]++;
            continue;
        }
        for (int k = 0; k < 4; k++)
            uses[points ^ 1 << cut->connectivity[cut->offsets[cell] + k]]++;
        assert_true(signed_volume(cut, cell) > 0.01);
        volume += signed_volume(cut, cell);
    }
    assert_close(volume, expected_volume, 1e-14);
    for (size_t points = 0; points < LENGTH(uses); points++)
        assert_true(uses[points] == 0 || uses[points] == 2);
}

// A face is cut alike with its cell and alone, and so alike from both of its sides.
TEST(the_parts_fill_a_cell_and_meet_those_of_its_faces) {
    for (size_t solid = 0; solid < LENGTH(solids); solid++)
        for (int turn = 0; turn < 100; turn++) {
            Dataset whole = solid_with_faces(solid, turn, 0.7 * turn),
                    cut = cut_into_simplices(&whole);
            check_cut(&cut, solids[solid].volume);
            dataset_release(&cut);
            dataset_release(&whole);
        }
}

TEST(an_empty_piece_keeps_its_arrays) {
    Dataset whole;
    dataset_create(&whole, 0, 0, 0);
    dataset_add(&whole, "velocity", VALUE_FLOAT64, 3, false);
    Dataset cut = cut_into_simplices(&whole);
    assert_true(cut.cell_count == 0 && cut.array_count == 1);
    dataset_release(&cut);
    dataset_release(&whole);
}

TEST(a_later_vtk_gets_wedges_in_gmsh_s_order) {
    assert_true(!vtk_turns_wedges(9, 6) && vtk_turns_wedges(9, 7) && vtk_turns_wedges(10, 0));
    Dataset whole = solid_with_faces(2, 0, 0);
    int64_t turned[32];
    memcpy(turned, whole.connectivity, sizeof turned);
    turn_wedges(&whole, turned);
    for (int at = 0; at < 32; at++)
        assert_int_equal(turned[at], at < 6 ? at : whole.connectivity[at]);
    dataset_release(&whole);
}

RUN_TESTS(cmocka_unit_test(the_parts_fill_a_cell_and_meet_those_of_its_faces),
          cmocka_unit_test(an_empty_piece_keeps_its_arrays),
          cmocka_unit_test(a_later_vtk_gets_wedges_in_gmsh_s_order))
