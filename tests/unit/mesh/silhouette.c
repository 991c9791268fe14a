#include "check.h"

#include "bodies.h"
#include "mesh/generate/silhouette.h"

static const Vec3 along_x = {1, 0, 0}, along_y = {0, 1, 0}, along_z = {0, 0, 1};

TEST(a_cube_shows_each_side_by_its_cosine) {
    const Vec3 ways[] = {along_x, along_y, along_z, {1, 1, 0}, {-1, 1, 1}, {0.3, -0.01, 0.8}};
    Body body = voxel_body(2, is_in_cube);
    for (size_t i = 0; i < body.points.count; i++)
        body.points.items[i] = add(body.points.items[i], (Vec3){1e4, -300, 7});
    for (size_t k = 0; k < LENGTH(ways); k++) {
        Vec3 way = unit_vector(ways[k]);
        double exact = 4 * (fabs(way.x) + fabs(way.y) + fabs(way.z));
        assert_close(silhouette_area(&body, false, way), exact, 1e-3 * exact);
    }
    body_release(&body);
}

static bool is_in_frame(Vec3 at) {
    return is_in_cube(at) && (fabs(at.y) > 0.5 || fabs(at.z) > 0.5);
}

TEST(a_hole_lets_light_through_and_hidden_sides_do_not_count) {
    Body body = voxel_body(4, is_in_frame);
    assert_close(silhouette_area(&body, false, along_x), 3, 3e-3);
    assert_close(silhouette_area(&body, false, along_y), 4, 4e-3);
    body_release(&body);
}

TEST(an_outline_shows_a_length_or_rings) {
    Body body = empty_body(2);
    add_circle(&body, (Vec3){0, 2, 0}, 1, 40);
    add_circle(&body, (Vec3){5, 3, 0}, 1, 40);
    assert_close(silhouette_area(&body, false, along_x), 3, 1e-12);
    assert_close(silhouette_area(&body, false, along_y), 4, 1e-12);
    assert_close(silhouette_area(&body, true, along_x), M_PI * (16 - 1), 1e-12);
    body_release(&body);
}

RUN_TESTS(cmocka_unit_test(a_cube_shows_each_side_by_its_cosine),
          cmocka_unit_test(a_hole_lets_light_through_and_hidden_sides_do_not_count),
          cmocka_unit_test(an_outline_shows_a_length_or_rings))
