#include "mean.h"

#include "base/random.h"
#include "mesh/geometry.h"
#include "mesh/order.h"

typedef struct {
    MeshCell cell;
    double volume;
    Vec3 centroid;
} Example;

// clang-format off
static const Example examples[] = {
    {{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, .shape = SHAPE_TRIANGLE}, 0.5, {1.0 / 3, 1.0 / 3, 0}},
    {{{{0, 0, 0}, {2, 0, 0}, {1, 1, 0}, {0, 1, 0}}, .shape = SHAPE_QUADRILATERAL},
        1.5, {7.0 / 9, 4.0 / 9, 0}},
    {{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .shape = SHAPE_TETRAHEDRON},
        1.0 / 6, {0.25, 0.25, 0.25}},
    {{{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 0, 1}}, .shape = SHAPE_PYRAMID},
        4.0 / 3, {0, 0, 0.25}},
    {{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 2}, {1, 0, 2}, {0, 1, 2}}, .shape = SHAPE_PRISM},
        1, {1.0 / 3, 1.0 / 3, 1}},
    {{{{0, 0, 0}, {1, 0, 0}, {1, 2, 0}, {0, 2, 0}, {0, 0, 3}, {1, 0, 3}, {1, 2, 3}, {0, 2, 3}},
        .shape = SHAPE_HEXAHEDRON}, 6, {0.5, 1, 1.5}},
};
// clang-format on

TEST(every_shape_has_its_volume_and_centroid) {
    for (const Example *e = examples; e < examples + LENGTH(examples); e++) {
        CellGeometry geometry = cell_geometry(&e->cell, false);
        assert_close(geometry.volume, e->volume, 1e-14);
        assert_close(norm(subtract(geometry.centroid, e->centroid)), 0, 1e-14);
        assert_false(cell_is_concave(&e->cell));
    }
}

TEST(faces_point_outward_and_close_even_when_warped) {
    for (const Example *e = examples; e < examples + LENGTH(examples); e++) {
        MeshCell cell = e->cell;
        cell.corners[2] =
            add(cell.corners[2], (Vec3){0.1, 0.15, shapes[cell.shape].dimension == 3 ? -0.2 : 0});
        Vec3 closure = {0}, centroid = cell_geometry(&cell, false).centroid;
        for (int slot = 0; slot < shapes[cell.shape].face_count; slot++) {
            FaceGeometry face = face_geometry(&cell, slot, false);
            assert_true(dot(face.normal, subtract(face.center, centroid)) > 0);
            closure = add_scaled(closure, face.area, face.normal);
        }
        assert_close(norm(closure), 0, 1e-14);
    }
}

TEST(a_warped_hexahedron_has_its_trilinear_volume) {
    MeshCell cell = examples[LENGTH(examples) - 1].cell;
    cell.corners[6].z += 0.8; // the top rises by a quarter of that on average
    assert_close(cell_geometry(&cell, false).volume, 2 * 3.2, 1e-14);
}

TEST(a_dart_is_concave) {
    MeshCell dart = {{{0, 0, 0}, {1, 0, 0}, {0.3, 0.3, 0}, {0, 1, 0}},
                     .shape = SHAPE_QUADRILATERAL};
    assert_true(cell_is_concave(&dart));
}

TEST(a_triangle_on_the_axis_is_a_cone) {
    const MeshCell *cell = &examples[0].cell;
    CellGeometry cone = cell_geometry(cell, true);
    assert_close(cone.volume, M_PI / 3, 1e-14);
    assert_close(norm(subtract(cone.centroid, (Vec3){0.25, 0.5, 0})), 0, 1e-14);
    assert_close(face_geometry(cell, 0, true).area, 0, 0);
    assert_close(face_geometry(cell, 1, true).area, M_PI * sqrt(2), 1e-14);
    assert_close(face_geometry(cell, 2, true).center.y, 2.0 / 3, 1e-14);
}

TEST(face_points_spread_evenly) {
    const MeshCell frustum = {{{0, 0, 0}, {2, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}},
                              .shape = SHAPE_PYRAMID};
    RandomStream stream = {.seed = 1};
    Mean x = {0}, radius = {0};
    for (int i = 0; i < 200000; i++) {
        uint32_t words[RANDOM_WORDS];
        random_draw(&stream, words);
        mean_add(
            &x,
            face_point(&frustum, 0, false, random_uniform(words[0]), random_uniform(words[1])).x);
        mean_add(&radius, face_point(&examples[0].cell, 2, true, random_uniform(words[2]), 0).y);
    }
    assert_mean(x, 7.0 / 9);
    assert_mean(radius, 2.0 / 3);
}

TEST(the_hilbert_curve_moves_one_cell_at_a_time) {
    enum { SIDE = 8, BITS = 3 };
    for (int dimension = 2; dimension <= 3; dimension++) {
        Vec3 along[SIDE * SIDE * SIDE] = {{0}};
        int count = 1 << (BITS * dimension);
        for (int i = 0; i < count; i++) {
            Vec3 cell = {i & (SIDE - 1), i >> BITS & (SIDE - 1), i >> 2 * BITS};
            uint64_t key =
                hilbert_key(scale(1.0 / SIDE, add(cell, (Vec3){0.5, 0.5, 0.5})), dimension);
            along[key >> (63 / dimension - BITS) * dimension] = cell;
        }
        for (int i = 1; i < count; i++)
            assert_close(norm(subtract(along[i], along[i - 1])), 1, 0);
    }
}

RUN_TESTS(cmocka_unit_test(every_shape_has_its_volume_and_centroid),
          cmocka_unit_test(faces_point_outward_and_close_even_when_warped),
          cmocka_unit_test(a_warped_hexahedron_has_its_trilinear_volume),
          cmocka_unit_test(a_dart_is_concave), cmocka_unit_test(a_triangle_on_the_axis_is_a_cone),
          cmocka_unit_test(face_points_spread_evenly),
          cmocka_unit_test(the_hilbert_curve_moves_one_cell_at_a_time))
