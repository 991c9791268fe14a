#include "mean.h"
#include "tracer.h"

#include "solver/wave/wave.h"

#include <string.h>

enum { CELLS = 40 };

static double value(const Solver *solver, LocalIndex cell, int tracer) {
    return scalar_row(&solver->scalars, solver->scalars.values, cell)[tracer];
}

// The dye's mass beyond `from`, over the row's height.
static double dye_beyond(const Solver *solver, double from) {
    const Grid *grid = &solver->domain.grid;
    double sum = 0;
    for (LocalIndex i = 0; i < grid->owned; i++)
        if (grid->cells[i].centroid.x > from)
            sum += solver->cells[i].now.conserved.mass * value(solver, i, DYE) / CELLS;
    return world_sum(sum);
}

static void run_to_end(Solver *solver) {
    while (solver->clock.time < solver->options.end_time)
        assert_true(solver_step(solver));
}

TEST(tracers_are_conserved_across_the_switch) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tracer_options(boundaries, 3e-4);
    boundaries[RIGHT_END] = wall_at(2, 0.5, (Vec3){0});
    Solver solver;
    start_row(&solver, &options, world(), CELLS, burst);
    int64_t wave_cells = 0;
    advance(&solver, 120);
    for (LocalIndex i = 0; i < solver.domain.grid.owned; i++) {
        wave_cells += solver.cells[i].sampling == 0;
        assert_close(value(&solver, i, EVERYWHERE), 1, particle_rounding);
    }
    assert_in_range(team_sum(world(), wave_cells), 5, CELLS - 5);
    assert_int_equal(team_sum(world(), solver.counters.repaired_states), 0);
    assert_true(dye_beyond(&solver, 0.6) > 0.01);
    assert_close(dye_beyond(&solver, 0), 0.5, 1e-13);
    solver_release(&solver);
}

static Primitive stream(__attribute__((unused)) double x) {
    return (Primitive){1, {3, 0, 0}, 1};
}

static void open_ends(Boundary boundaries[ROW_BOUNDARIES]) {
    boundaries[LEFT_END] =
        prepared(&farfield_boundary, (BoundaryInput){.values = {{true, .state = stream(0)}}});
    boundaries[RIGHT_END] = prepared(&outflow_boundary, (BoundaryInput){0});
}

TEST(the_wave_carries_a_tracer_at_the_speed_of_the_gas) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tracer_options(boundaries, 1e-9);
    open_ends(boundaries);
    options.end_time = 0.04;
    Solver solver;
    start_row(&solver, &options, world(), CELLS, stream);
    run_to_end(&solver);
    assert_close(dye_beyond(&solver, 0.5), 3 * options.end_time, 1e-12);
    assert_close(dye_beyond(&solver, 0), 0.5 + 3 * options.end_time, 1e-12);
    solver_release(&solver);
}

TEST(particles_spread_a_tracer_as_free_molecules_do) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tracer_options(boundaries, 1e9);
    options.criterion.kind = CRITERION_UGKWP;
    options.end_time = 0.1;
    Mean crossed = {0};
    for (options.seed = 1; options.seed <= 100; options.seed++) {
        Solver solver;
        start_row(&solver, &options, world(), CELLS, at_rest);
        run_to_end(&solver);
        mean_add(&crossed, dye_beyond(&solver, 0.5));
        solver_release(&solver);
    }
    assert_true(mean_error(&crossed) < 4e-4);
    assert_mean(crossed, options.end_time / sqrt(2 * M_PI));
}

TEST(tracers_have_the_same_bits_on_any_rank_count_and_leave_the_gas_alone) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tracer_options(boundaries, 3e-4),
                  without = tube_options(boundaries, 3e-4);
    options.local_stepping = without.local_stepping = true;
    open_ends(boundaries);
    Solver spread, alone, plain;
    start_row(&spread, &options, world(), CELLS, burst);
    start_row(&alone, &options, team_of(MPI_COMM_SELF), CELLS, burst);
    start_row(&plain, &without, world(), CELLS, burst);
    advance(&spread, 20);
    assert_int_equal(solver_rebalance(&spread), world().size > 1);
    advance(&spread, 20);
    advance(&alone, 40);
    advance(&plain, 40);
    assert_int_equal(solver_checksum(&spread), solver_checksum(&alone));
    assert_int_equal(solver_core_checksum(&spread), solver_checksum(&plain));
    assert_int_not_equal(solver_checksum(&spread), solver_checksum(&plain));
    solver_release(&plain);
    solver_release(&alone);
    solver_release(&spread);
}

static void fade(__attribute__((unused)) const Gas *gas,
                 __attribute__((unused)) const Primitive *states, int count,
                 Relaxation *relaxations) {
    for (int i = 0; i < count; i++)
        relaxations[i] = (Relaxation){.rate = 20, .equilibrium = 0.25};
}

TEST(a_source_relaxes_wave_and_particles_alike) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tracer_options(boundaries, 3e-4);
    Scalar fading[TRACERS] = {tracers[DYE], tracers[EVERYWHERE]};
    fading[EVERYWHERE].relaxation = fade;
    options.scalars = fading;
    options.end_time = 0.1;
    Solver solver;
    start_row(&solver, &options, world(), CELLS, burst);
    run_to_end(&solver);
    assert_true(team_sum(world(), (int64_t)particles_count(&solver.particles)) > 0);
    for (LocalIndex i = 0; i < solver.domain.grid.owned; i++)
        assert_close(value(&solver, i, EVERYWHERE), 0.25 + 0.75 * exp(-2), particle_rounding);
    solver_release(&solver);
}

TEST(a_step_of_the_wave_is_its_residual_times_dt) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-7);
    Solver solver;
    start_row(&solver, &options, world(), CELLS, burst);
    advance(&solver, 5);
    Cell before[CELLS];
    LocalIndex owned = solver.domain.grid.owned;
    memcpy(before, solver.cells, (size_t)owned * sizeof(Cell));
    advance(&solver, 1);
    for (LocalIndex i = 0; i < owned; i++)
        before[i].dt = solver.clock.dt;
    Conserved rates[CELLS];
    wave_residual(&solver.problem, before, rates);
    for (LocalIndex i = 0; i < owned; i++)
        assert_close(solver.cells[i].now.conserved.energy,
                     before[i].now.conserved.energy + solver.clock.dt * rates[i].energy, 1e-14);
    solver_release(&solver);
}

RUN_PARALLEL_TESTS(
    cmocka_unit_test(tracers_are_conserved_across_the_switch),
    cmocka_unit_test(the_wave_carries_a_tracer_at_the_speed_of_the_gas),
    cmocka_unit_test(particles_spread_a_tracer_as_free_molecules_do),
    cmocka_unit_test(tracers_have_the_same_bits_on_any_rank_count_and_leave_the_gas_alone),
    cmocka_unit_test(a_source_relaxes_wave_and_particles_alike),
    cmocka_unit_test(a_step_of_the_wave_is_its_residual_times_dt))
