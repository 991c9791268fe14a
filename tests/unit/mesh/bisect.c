#include "check.h"

#include "base/hash.h"
#include "mesh/bisect.h"
#include "mesh/elements.h"
#include "mesh/geometry.h"

typedef Vec3 Mapping(double u, double v, double w); // of the unit cube

// A grid whose sides are groups 1 to 6. Its cells are cut into `shape`; it is flat if size[2] is 0.
typedef struct {
    int size[3];
    Mapping *mapping;
    ShapeKind shape;
    bool ring; // u = 1 is u = 0
} Block;

static GlobalIndex node_at(const Block *b, int i, int j, int k) {
    return (b->ring ? i % b->size[0] : i) + (b->size[0] + 1) * (j + (b->size[1] + 1) * k);
}

static void add_element(Elements *in, ShapeKind shape, int group, const GlobalIndex *nodes,
                        const uint8_t picks[MAX_CORNERS]) {
    Element element = {.shape = (uint8_t)shape, .group = group};
    for (int k = 0; k < shapes[shape].corner_count; k++)
        element.nodes[k] = nodes[picks[k]];
    PUSH(in->elements, element);
}

// Marks a side as a quadrilateral and as the triangles of both diagonals: spare markers do no harm.
static void mark_side(Elements *in, int group, const GlobalIndex *nodes, const ShapeFace *face) {
    const uint8_t *c = face->corners;
    add_element(in, face_shape(face), group, nodes, (uint8_t[MAX_CORNERS]){c[0], c[1], c[2], c[3]});
    for (int k = 0; k < 4 && face->corner_count == 4; k++)
        add_element(in, SHAPE_TRIANGLE, group, nodes,
                    (uint8_t[MAX_CORNERS]){c[k], c[(k + 1) % 4], c[(k + 2) % 4]});
}

static void add_box(Elements *in, const Block *b, int i, int j, int k) {
    static const uint8_t all[] = {0, 1, 2, 3, 4, 5, 6, 7}, round_diagonal[] = {1, 2, 3, 7, 4, 5, 1},
                         halves[2][MAX_CORNERS] = {{0, 1, 2, 4, 5, 6}, {0, 2, 3, 4, 6, 7}};
    GlobalIndex nodes[9] = {[8] = 1000000 + node_at(b, i, j, k)};
    for (int c = 0; c < 8; c++)
        nodes[c] = node_at(b, i + (c % 4 == 1 || c % 4 == 2), j + (c % 4 > 1), k + c / 4);
    if (b->shape == SHAPE_PYRAMID)
        PUSH(in->nodes, (Node){nodes[8], b->mapping((i + 0.5) / b->size[0], (j + 0.5) / b->size[1],
                                                    (k + 0.5) / b->size[2])});
    for (int n = 0; n < 6; n++) {
        const uint8_t *c = shapes[SHAPE_HEXAHEDRON].faces[n].corners;
        if (b->shape == SHAPE_PYRAMID)
            add_element(in, b->shape, 0, nodes, (uint8_t[MAX_CORNERS]){c[0], c[1], c[2], c[3], 8});
        else if (b->shape == SHAPE_TETRAHEDRON)
            add_element(in, b->shape, 0, nodes,
                        (uint8_t[MAX_CORNERS]){0, round_diagonal[n], round_diagonal[n + 1], 6});
        else if (b->shape == SHAPE_TRIANGLE || b->shape == SHAPE_PRISM)
            add_element(in, b->shape, 0, nodes, halves[n % 2]);
        else
            add_element(in, b->shape, 0, nodes, all);
    }
    const bool outer[6] = {k == 0,
                           k + 1 == b->size[2],
                           j == 0,
                           !b->ring && i + 1 == b->size[0],
                           j + 1 == b->size[1],
                           !b->ring && i == 0};
    for (int side = b->size[2] ? 0 : 2; side < 6; side++)
        if (outer[side])
            mark_side(in, 1 + side, nodes,
                      b->size[2] ? &shapes[SHAPE_HEXAHEDRON].faces[side]
                                 : &shapes[SHAPE_QUADRILATERAL].faces[side - 2]);
}

enum { BOTTOM = 1, WALL = 3, FAR = 5 }; // the groups at w = 0, v = 0 and v = 1

static Mesh make_mesh(Block b) {
    Elements in = {0};
    int layers = b.size[2] ? b.size[2] : 1;
    for (int k = 0; k <= b.size[2]; k++)
        for (int j = 0; j <= b.size[1]; j++)
            for (int i = 0; i <= b.size[0] - b.ring; i++) {
                PUSH(in.nodes, (Node){node_at(&b, i, j, k),
                                      b.mapping((double)i / b.size[0], (double)j / b.size[1],
                                                (double)k / layers)});
                if (i < b.size[0] && j < b.size[1] && k < layers)
                    add_box(&in, &b, i, j, k);
            }
    Mesh mesh = {0};
    Error error;
    assert_true(mesh_connect("block", &in, &mesh, &error));
    elements_release(&in);
    return mesh;
}

static int group_of(const Mesh *mesh, const MeshCell *cell, int slot) {
    if (cell->neighbors[slot] >= 0)
        return 0;
    return mesh->groups.items[mesh->patches.items[boundary_of(cell->neighbors[slot])].groups[0]]
        .number;
}

// Checks that no cell folds and that neighbours share whole faces, and gives the volume.
static double checked_volume(const Mesh *mesh) {
    double volume = 0;
    for (size_t i = 0; i < mesh->cells.count; i++) {
        const MeshCell *cell = &mesh->cells.items[i];
        assert_true(cell_geometry(cell, false).measure > 0);
        volume += cell_geometry(cell, false).measure;
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
            if (cell->neighbors[slot] < 0)
                continue;
            const MeshCell *other = &mesh->cells.items[cell->neighbors[slot]];
            assert_int_equal(other->neighbors[cell->neighbor_slots[slot]], i);
            FaceGeometry own = face_geometry(cell, slot, false),
                         back = face_geometry(other, cell->neighbor_slots[slot], false);
            assert_close(norm(subtract(own.center, back.center)), 0, 1e-10);
            assert_close(norm(add(scale(own.area, own.normal), scale(back.area, back.normal))), 0,
                         1e-12);
        }
    }
    return volume;
}

typedef struct {
    size_t faces;
    double area;
    Box box;
    double nearest, furthest; // of its corners, from the z axis or else from the origin
} Side;

static Side survey(const Mesh *mesh, int group, bool from_axis) {
    Side side = {.box = empty_box(), .nearest = INFINITY};
    for (const MeshCell *cell = mesh->cells.items; cell < mesh->cells.items + mesh->cells.count;
         cell++)
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
            const ShapeFace *face = &shapes[cell->shape].faces[slot];
            if (group_of(mesh, cell, slot) != group)
                continue;
            side.faces++;
            side.area += face_geometry(cell, slot, false).area;
            for (int k = 0; k < face->corner_count; k++) {
                Vec3 p = cell->corners[face->corners[k]];
                double radius = from_axis ? hypot(p.x, p.y) : norm(p);
                side.box = box_with(side.box, p);
                side.nearest = lesser(side.nearest, radius);
                side.furthest = greater(side.furthest, radius);
            }
        }
    return side;
}

static double everywhere(const void *mesh, size_t cell, int from, int to) {
    return mesh && cell < SIZE_MAX && from != to;
}

static double at_random(const void *context, size_t cell, int from, int to) {
    const GlobalIndex *nodes = ((const Mesh *)context)->cells.items[cell].nodes;
    GlobalIndex key = nodes[from] * nodes[to] + nodes[from] + nodes[to];
    return (double)(hash_bytes(0, &key, sizeof key) % 1000);
}

static double along_x_near_0(const void *context, size_t cell, int from, int to) {
    const Vec3 *corners = ((const Mesh *)context)->cells.items[cell].corners;
    return corners[from].x != corners[to].x ? greater(0, 1.4 - corners[from].x - corners[to].x) : 0;
}

static Mesh bisected(const Mesh *mesh, EdgeNeed *need, size_t cells) {
    Mesh finer;
    Error error;
    assert_true(mesh_bisect(mesh, need, mesh, cells, &finer, &error));
    assert_int_equal(finer.total_cells, finer.cells.count);
    return finer;
}

static void refine(Mesh *mesh, EdgeNeed *need, size_t cells) {
    Mesh finer = bisected(mesh, need, cells);
    mesh_release(mesh);
    *mesh = finer;
}

static Vec3 cube(double u, double v, double w) {
    return (Vec3){u, v, w};
}

static Block unit_block(ShapeKind shape, int size) {
    return (Block){{size, size, shapes[shape].dimension == 3 ? size : 0}, cube, shape};
}

TEST(halving_every_edge_gives_four_or_eight_of_each) {
    for (ShapeKind shape = SHAPE_TRIANGLE; shape < SHAPE_COUNT; shape++) {
        Mesh mesh = make_mesh(unit_block(shape, 2));
        size_t cells = mesh.cells.count, faces = survey(&mesh, WALL, false).faces;
        refine(&mesh, everywhere, SIZE_MAX);
        assert_close(checked_volume(&mesh), 1, 1e-13);
        assert_int_equal(survey(&mesh, WALL, false).faces, faces << (mesh.dimension - 1));
        if (shape != SHAPE_PYRAMID && shape != SHAPE_TETRAHEDRON)
            assert_int_equal(mesh.cells.count, cells << mesh.dimension);
        else
            assert_true(mesh.cells.count >= 8 * cells);
        mesh_release(&mesh);
    }
}

TEST(any_choice_of_edges_conforms_and_keeps_flat_sides) {
    for (ShapeKind shape = SHAPE_TRIANGLE; shape < SHAPE_COUNT; shape++) {
        Mesh mesh = make_mesh(unit_block(shape, 4));
        for (int round = 0; round < 4; round++) {
            size_t wanted = 2 * mesh.cells.count;
            refine(&mesh, at_random, wanted);
            assert_close((double)mesh.cells.count, (double)wanted,
                         0.13 * (double)wanted); // half a band
            assert_close(checked_volume(&mesh), 1, 1e-12);
            for (int group = mesh.dimension == 2 ? WALL : BOTTOM; group <= 6; group++)
                assert_close(survey(&mesh, group, false).area, 1, 1e-12);
            Box far = survey(&mesh, FAR, false).box;
            assert_true(far.low.y == 1 && far.high.y == 1);
        }
        mesh_release(&mesh);
    }
}

TEST(the_greatest_need_goes_first_and_none_is_left_alone) {
    Mesh mesh = make_mesh(unit_block(SHAPE_QUADRILATERAL, 4));
    Mesh one = bisected(&mesh, along_x_near_0, 20), all = bisected(&mesh, along_x_near_0, 1000),
         none = bisected(&mesh, along_x_near_0, 16);
    assert_int_equal(none.cells.count, 16);
    assert_int_equal(one.cells.count, 20);
    assert_int_equal(all.cells.count, 28);
    for (size_t i = 0; i < one.cells.count; i++) {
        CellGeometry cell = cell_geometry(&one.cells.items[i], false);
        assert_close(cell.measure, cell.centroid.x < 0.25 ? 1.0 / 32 : 1.0 / 16, 1e-15);
    }
    mesh_release(&none);
    mesh_release(&all);
    mesh_release(&one);
    mesh_release(&mesh);
}

// A strip leaves a square by one side, goes round a hole, and comes back by the next side.
TEST(a_band_that_crosses_itself_stays_whole) {
    const Vec3 points[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {3, 0},
                           {2, 1}, {3, 3}, {2, 2}, {0, 3}, {1, 2}};
    const uint8_t quads[][MAX_CORNERS] = {
        {0, 1, 2, 3}, {1, 4, 5, 2}, {4, 6, 7, 5}, {6, 8, 9, 7}, {8, 3, 2, 9}};
    const GlobalIndex nodes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    Elements in = {0};
    for (size_t k = 0; k < LENGTH(points); k++)
        PUSH(in.nodes, (Node){nodes[k], points[k]});
    for (size_t q = 0; q < LENGTH(quads); q++) {
        add_element(&in, SHAPE_QUADRILATERAL, 0, nodes, quads[q]);
        for (int k = 0; k < 4; k++)
            add_element(&in, SHAPE_LINE, WALL, nodes,
                        (uint8_t[MAX_CORNERS]){quads[q][k], quads[q][(k + 1) % 4]});
    }
    Mesh mesh = {0};
    Error error;
    assert_true(mesh_connect("loop", &in, &mesh, &error));
    refine(&mesh, everywhere, SIZE_MAX);
    assert_int_equal(mesh.cells.count, 1 + 2 * 4);
    assert_close(checked_volume(&mesh), 8, 1e-14);
    elements_release(&in);
    mesh_release(&mesh);
}

// From 1 to 2, in 20 layers of which the first is 5e-5 thick: a hundredth of a bow.
static double layered(double v) {
    return 1 + expm1(10 * v) / expm1(10);
}

static Vec3 annulus(double u, double v, double w) {
    double angle = 2 * M_PI * (u + 0.03 * sin(2 * M_PI * u)); // uneven faces
    return (Vec3){layered(v) * cos(angle), layered(v) * sin(angle), w};
}

TEST(a_cylinder_stays_round_under_thin_layers) {
    const ShapeKind kinds[] = {SHAPE_QUADRILATERAL, SHAPE_HEXAHEDRON, SHAPE_HEXAHEDRON};
    for (int depth = 0; depth < 3; depth++) {
        Mesh mesh = make_mesh((Block){{30, 20, depth}, annulus, kinds[depth], true});
        refine(&mesh, everywhere, SIZE_MAX);
        Side wall = survey(&mesh, WALL, true), far = survey(&mesh, FAR, true);
        assert_int_equal(wall.faces, depth ? 120 * depth : 60);
        assert_close(wall.nearest, 1, 1e-12);
        assert_close(wall.furthest, 1, 1e-12);
        assert_close(far.nearest, 2, 1e-12);
        assert_close(checked_volume(&mesh), 3 * M_PI, 0.02); // 60 chords lose 0.2% of the area
        assert_true(depth == 0 || survey(&mesh, BOTTOM, true).box.high.z == 0);
        mesh_release(&mesh);
    }
}

static Vec3 half_annulus(double u, double v, double w) {
    return (Vec3){layered(v) * cos(M_PI * u), u < 1 ? layered(v) * sin(M_PI * u) : 0, w};
}

TEST(a_nose_is_round_up_to_the_axis_which_stays_exact) {
    Mesh mesh = make_mesh((Block){{12, 20}, half_annulus, SHAPE_QUADRILATERAL});
    refine(&mesh, everywhere, SIZE_MAX);
    assert_close(survey(&mesh, WALL, true).nearest, 1, 1e-12);
    for (int group = 4; group <= 6; group += 2) {
        Box axis = survey(&mesh, group, true).box;
        assert_true(axis.low.y == 0 && axis.high.y == 0);
    }
    assert_true(checked_volume(&mesh) > 0);
    mesh_release(&mesh);
}

// A sixth of a shell, with the layers along w.
static Vec3 shell(double u, double v, double w) {
    Vec3 ray = {tan(M_PI / 2 * (u - 0.5)), tan(M_PI / 2 * (v - 0.5)), 1};
    return scale(layered(w) / norm(ray), ray);
}

TEST(a_sphere_under_prisms_or_hexahedra_stays_round) {
    for (ShapeKind shape = SHAPE_PRISM; shape <= SHAPE_HEXAHEDRON; shape++) {
        Mesh mesh = make_mesh((Block){{8, 8, 20}, shell, shape});
        refine(&mesh, everywhere, SIZE_MAX);
        double sagitta = 1 - cos(M_PI / 32); // what a straight edge would miss by
        Side wall = survey(&mesh, BOTTOM, false);
        assert_close(wall.nearest, 1, sagitta / 10);
        assert_close(wall.furthest, 1, sagitta / 10);
        Side cut = survey(&mesh, WALL, false); // the plane y = -z
        assert_close(cut.area, 3 * asin(1 / sqrt(3)), 0.002);
        assert_close(cut.box.low.y, -cut.box.high.z, 1e-14);
        assert_close(checked_volume(&mesh), 7 * 2 * M_PI / 9, 0.03);
        mesh_release(&mesh);
    }
}

static Vec3 ramps(double u, double v, double w) {
    double floor = 0.2 * greater(0, u - 0.25) + 0.2 * greater(0, u - 0.5) - greater(0, u - 0.75);
    return (Vec3){u, floor + v, w};
}

TEST(slight_kinks_and_corners_are_not_rounded) {
    for (ShapeKind shape = SHAPE_TRIANGLE; shape < SHAPE_COUNT; shape++) {
        Mesh mesh = make_mesh((Block){{8, 2, shapes[shape].dimension == 3 ? 3 : 0}, ramps, shape});
        refine(&mesh, everywhere, SIZE_MAX);
        assert_close(survey(&mesh, WALL, false).area,
                     (1 + hypot(1, 0.2) + hypot(1, 0.4) + hypot(1, 0.6)) / 4, 1e-13);
        mesh_release(&mesh);
    }
}

// Thin triangles pass no bow on, so the wall's point cannot reach the circle.
TEST(a_bow_that_would_fold_a_cell_is_given_up) {
    Mesh mesh = make_mesh((Block){{30, 20}, annulus, SHAPE_TRIANGLE, true});
    refine(&mesh, everywhere, SIZE_MAX);
    assert_true(checked_volume(&mesh) > 0);
    assert_true(survey(&mesh, WALL, true).nearest < 0.999);
    assert_close(survey(&mesh, FAR, true).nearest, 2, 1e-12);
    mesh_release(&mesh);
}

// Makes the faces on x = 0.5 a thin wall, with patch 0 on one side and patch 1 on the other.
static void add_baffle(Mesh *mesh, bool decided) {
    mesh->inner = decided ? NULL : NEW(InnerPatches, mesh->cells.count);
    for (size_t i = 0; i < mesh->cells.count; i++)
        for (int slot = 0; slot < shapes[mesh->cells.items[i].shape].face_count; slot++) {
            FaceGeometry face = face_geometry(&mesh->cells.items[i], slot, false);
            if (fabs(face.center.x - 0.5) > 1e-9)
                continue;
            if (decided)
                mesh->cells.items[i].neighbors[slot] = boundary_code(face.normal.x > 0);
            else
                mesh->inner[i].own[slot] = 1 + (face.normal.x > 0);
        }
}

TEST(a_thin_wall_keeps_the_patch_of_each_side) {
    for (int decided = 0; decided < 2; decided++) {
        Mesh mesh = make_mesh(unit_block(SHAPE_TETRAHEDRON, 2));
        add_baffle(&mesh, decided);
        refine(&mesh, at_random, 200);
        assert_close(checked_volume(&mesh), 1, 1e-13);
        double area = 0;
        for (size_t i = 0; i < mesh.cells.count; i++)
            for (int slot = 0; slot < 4; slot++) {
                FaceGeometry face = face_geometry(&mesh.cells.items[i], slot, false);
                if (fabs(face.center.x - 0.5) > 1e-9)
                    continue;
                area += face.area;
                assert_true(decided || mesh.inner);
                assert_int_equal(decided ? boundary_of(mesh.cells.items[i].neighbors[slot])
                                         : (int)mesh.inner[i].own[slot] - 1,
                                 face.normal.x > 0);
            }
        assert_close(area, 2, 1e-13);
        mesh_release(&mesh);
    }
}

RUN_TESTS(cmocka_unit_test(halving_every_edge_gives_four_or_eight_of_each),
          cmocka_unit_test(any_choice_of_edges_conforms_and_keeps_flat_sides),
          cmocka_unit_test(the_greatest_need_goes_first_and_none_is_left_alone),
          cmocka_unit_test(a_band_that_crosses_itself_stays_whole),
          cmocka_unit_test(a_cylinder_stays_round_under_thin_layers),
          cmocka_unit_test(a_nose_is_round_up_to_the_axis_which_stays_exact),
          cmocka_unit_test(a_sphere_under_prisms_or_hexahedra_stays_round),
          cmocka_unit_test(slight_kinks_and_corners_are_not_rounded),
          cmocka_unit_test(a_bow_that_would_fold_a_cell_is_given_up),
          cmocka_unit_test(a_thin_wall_keeps_the_patch_of_each_side))
