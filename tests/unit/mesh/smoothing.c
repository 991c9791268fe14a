#include "check.h"

#include "bodies.h"
#include "mesh/generate/smoothing.h"

// On the unit circle and sphere, xy is a mode of the Laplacian, with eigenvalues -4 and -6.
static void check_mode(Body body, double eigenvalue, double tolerance) {
    const Vec3 *points = body.points.items;
    Smoother smoother = smoother_create(&body, points, NULL);
    double *values = NEW(double, body.points.count), radius = 0.5;
    for (size_t i = 0; i < body.points.count; i++)
        values[i] = 3 + points[i].x * points[i].y;
    smooth(&smoother, radius, NULL, values);
    for (size_t i = 0; i < body.points.count; i++)
        assert_close(values[i], 3 + points[i].x * points[i].y / (1 + eigenvalue * square(radius)),
                     tolerance);
    free(values);
    smoother_release(&smoother);
    body_release(&body);
}

TEST(a_mode_is_damped_as_the_equation_says) {
    check_mode(circle_body(100), 4, 1e-3);
    check_mode(sphere_body(10), 6, 0.02); // its obtuse triangles count as square
}

TEST(a_step_keeps_its_sum_and_gets_no_new_extremes) {
    Body body = sphere_body(6);
    for (size_t i = 0; i < body.points.count; i++) // which makes many triangles obtuse
        body.points.items[i].x += 3 * body.points.items[i].y;
    Smoother smoother = smoother_create(&body, body.points.items, NULL);
    double *values = NEW(double, body.points.count), before = 0, after = 0, greatest = 0;
    for (size_t i = 0; i < body.points.count; i++)
        before += smoother.areas[i] * (values[i] = body.points.items[i].z > 0.9);
    smooth(&smoother, 0.3, NULL, values);
    for (size_t i = 0; i < body.points.count; i++) {
        after += smoother.areas[i] * values[i];
        greatest = greater(greatest, values[i]);
        assert_true(values[i] > -1e-4);
    }
    assert_true(greatest < 0.9);
    assert_close(after, before, 1e-3 * before);
    free(values);
    smoother_release(&smoother);
    body_release(&body);
}

// Away from a point that is held at 1, values fall as exp(-s/r), both ways round.
TEST(held_values_stay_and_absent_points_part_the_rest) {
    enum { COUNT = 200, CUT = 10 };
    Body body = circle_body(COUNT);
    bool held[COUNT] = {true}, absent[COUNT] = {[CUT] = true};
    double values[COUNT] = {1, [CUT] = 7}, radius = 0.3;
    Smoother smoother = smoother_create(&body, body.points.items, absent);
    smooth(&smoother, radius, held, values);
    assert_true(values[0] == 1 && values[CUT] == 7);
    for (int k = 1; k < COUNT - CUT; k++)
        assert_close(values[COUNT - k], exp(-2 * M_PI * k / COUNT / radius), 1e-3);
    smoother_release(&smoother);
    body_release(&body);
}

RUN_TESTS(cmocka_unit_test(a_mode_is_damped_as_the_equation_says),
          cmocka_unit_test(a_step_keeps_its_sum_and_gets_no_new_extremes),
          cmocka_unit_test(held_values_stay_and_absent_points_part_the_rest))
