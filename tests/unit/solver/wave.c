#include "tube.h"

#include "solver/wave/wave.h"

enum { CELLS = 64 };
static const double speed = 0.5, ripple = 0.01;

static Primitive entropy_wave(double x) {
    double density = 1 + ripple * sin(2 * M_PI * x);
    return (Primitive){density, {speed, 0, 0}, 1 / density};
}

static Primitive shear_wave(double x) {
    return (Primitive){1, {0, 0, ripple * sin(2 * M_PI * x)}, 1};
}

static Primitive linear(double x) {
    return (Primitive){(1 + 0.1 * x) / (1 + 0.2 * x), {0, 0, 0.05 * x}, 1 + 0.2 * x};
}

// The errors of second order on this mesh, relative.
static const double truncation = (2 * M_PI / CELLS) * (2 * M_PI / CELLS);

TEST(the_residual_of_an_entropy_wave_is_its_advection) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-9);
    Tube tube;
    tube_create(&tube, &options, CELLS, true, entropy_wave);
    Conserved rates[CELLS];
    wave_residual(&tube.problem, tube.cells, rates);
    double peak = speed * ripple * 2 * M_PI, sum = 0;
    for (LocalIndex i = 0; i < tube.owned; i++) {
        assert_close(rates[i].mass, -peak * cos(2 * M_PI * tube_x(&tube, i)), truncation * peak);
        sum += rates[i].energy;
    }
    assert_close(world_sum(sum), 0, 1e-10);
    tube_release(&tube);
}

TEST(the_residual_of_a_shear_wave_is_its_diffusion) {
    const double viscosity = 1e-6;
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, viscosity);
    Tube tube;
    tube_create(&tube, &options, CELLS, true, shear_wave);
    Conserved rates[CELLS];
    wave_residual(&tube.problem, tube.cells, rates);
    // The free part, tau/dt of the flux, adds the diffusion of half Maxwellians at jumps of third
    // order.
    double peak = viscosity * ripple * square(2 * M_PI);
    for (LocalIndex i = 0; i < tube.owned; i++)
        assert_close(rates[i].momentum.z, -peak * sin(2 * M_PI * tube_x(&tube, i)),
                     2 * truncation * peak);
    tube_release(&tube);
}

TEST(the_residual_advances_nothing) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-2); // f1 relaxes over ten steps
    Tube tube;
    tube_create(&tube, &options, CELLS, true, shear_wave);
    Conserved first[CELLS], second[CELLS];
    wave_residual(&tube.problem, tube.cells, first);
    wave_residual(&tube.problem, tube.cells, second);
    for (LocalIndex i = 0; i < tube.owned; i++) {
        assert_true(first[i].momentum.z != 0);
        assert_close(second[i].momentum.z, first[i].momentum.z, 0);
    }
    tube_release(&tube);
}

TEST(linear_fields_are_reconstructed_exactly) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-6);
    Tube tube;
    tube_create(&tube, &options, 8, false, linear);
    Wave *wave = wave_create(&tube.problem, tube.cells);
    publish_states(wave);
    split_cells(wave);
    for (LocalIndex i = 0; i < tube.owned; i++) {
        double x = tube_x(&tube, i);
        if (fabs(x - 0.5) > 0.4) // the mirrors at the ends bend the fields
            continue;
        Primitive s = state_at(wave, i, (Vec3){0.05, 0, 0}), exact = linear(x + 0.05);
        assert_close(s.density, exact.density, 1e-12);
        assert_close(s.velocity.z, exact.velocity.z, 1e-12);
        assert_close(s.theta, exact.theta, 1e-12);
    }
    wave_release(wave);
    tube_release(&tube);
}

TEST(the_time_step_is_that_of_the_cfl_condition) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-6);
    Tube tube;
    tube_create(&tube, &options, 2, true, at_rest); // on three ranks, one has no cell
    Wave *wave = wave_create(&tube.problem, tube.cells);
    publish_states(wave);
    find_shocks(wave);
    assert_close(choose_time_step(wave), 0.8 * 2 * 0.25 / (4 * 0.5 * 2), 1e-15);
    options.end_time = 0.12;
    assert_close(choose_time_step(wave), 0.06, 1e-15);
    wave_release(wave);
    tube_release(&tube);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(the_residual_of_an_entropy_wave_is_its_advection),
                   cmocka_unit_test(the_residual_of_a_shear_wave_is_its_diffusion),
                   cmocka_unit_test(the_residual_advances_nothing),
                   cmocka_unit_test(linear_fields_are_reconstructed_exactly),
                   cmocka_unit_test(the_time_step_is_that_of_the_cfl_condition))
