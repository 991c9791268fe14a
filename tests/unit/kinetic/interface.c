// g0 compared with the exact solutions of simple Riemann problems.
#include "check.h"

#include "kinetic/interface.h"

static const double gamma_air = 1.4;
static const Vec3 normal = {0.6, 0, 0.8}, along = {0.8, 0, -0.6};

static void assert_state(Primitive value, Primitive expected, double tolerance) {
    assert_close(value.density, expected.density, tolerance);
    assert_close(norm(subtract(value.velocity, expected.velocity)), 0, tolerance);
    assert_close(value.theta, expected.theta, tolerance);
}

TEST(a_contact_at_rest_moves_no_gas) {
    Primitive g = interface_state(gamma_air, (Primitive){10, {0, 0, 0}, 0.1},
                                  (Primitive){0.5, {0, 0, 0}, 2}, normal, 0.01);
    assert_close(norm(g.velocity), 0, 1e-15);
    assert_close(g.density * g.theta, 1, 1e-15);
}

TEST(a_moving_contact_and_its_shear_come_from_upwind) {
    for (int direction = -1; direction <= 1; direction += 2) {
        Vec3 drift = scale(0.02 * direction, normal);
        Primitive left = {4, add_scaled(drift, 0.3, along), 0.25}, right = {1, drift, 1};
        assert_state(interface_state(gamma_air, left, right, normal, 0.01),
                     direction > 0 ? left : right, 1e-14);
    }
}

TEST(nothing_runs_up_a_supersonic_stream) {
    Primitive left = {1, scale(3, normal), 1}, right = {1.3, scale(2.8, normal), 1.2};
    assert_state(interface_state(gamma_air, left, right, normal, 0.01), left, 1e-14);
}

// Between the two states is a weak wave that runs to the right, so the face sees the left one.
TEST(a_sound_wave_is_upwinded_when_z_is_1) {
    const double rise = 1e-5, speed = sqrt(gamma_air);
    Primitive left = {1 + rise, scale(speed * rise, normal), 1 + (gamma_air - 1) * rise};
    assert_state(interface_state(gamma_air, left, (Primitive){1, {0, 0, 0}, 1}, normal, 1), left,
                 10 * rise * rise);
}

TEST(slow_streams_meet_at_a_pressure_of_order_mach_squared) {
    for (int halvings = 2; halvings <= 6; halvings++) {
        double speed = ldexp(1, -halvings);
        Primitive g = interface_state(gamma_air, (Primitive){1, scale(speed, normal), 1},
                                      (Primitive){1, scale(-speed, normal), 1}, normal, 0.01);
        assert_close(g.density * g.theta - 1, speed * speed, 1e-14);
    }
}

RUN_TESTS(cmocka_unit_test(a_contact_at_rest_moves_no_gas),
          cmocka_unit_test(a_moving_contact_and_its_shear_come_from_upwind),
          cmocka_unit_test(nothing_runs_up_a_supersonic_stream),
          cmocka_unit_test(a_sound_wave_is_upwinded_when_z_is_1),
          cmocka_unit_test(slow_streams_meet_at_a_pressure_of_order_mach_squared))
