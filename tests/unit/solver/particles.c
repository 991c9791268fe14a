#include "mean.h"
#include "tube.h"

#include "solver/particles/particles.h"
#include "solver/wave/wave.h"

enum { CELLS = 5, PER_CELL = 400, TRIALS = 300 };

typedef struct {
    Conserved booked, given; // to the cells, and to the left wall
    double flown, dt;
} Totals;

// The first step of a collisionless gas at rest, which is all sampled.
static Totals fly_once(const SolverOptions *options, int64_t step) {
    Tube tube;
    tube_create(&tube, options, CELLS, false, at_rest);
    tube.clock.step = step;
    for (LocalIndex i = 0; i < tube.owned; i++)
        tube.cells[i].sampling = 1;
    Wave *wave = wave_create(&tube.problem, tube.cells);
    Particles particles;
    Counters counters = {0};
    Scalars none = {.values = NEW(double, 1)};
    none.gains = none.values;
    particles_create(&particles, tube.owned, false, false, 0);
    Transport *transport = transport_create(wave, &particles, &none, &counters);
    publish_states(wave);
    Totals totals = {.dt = choose_time_step(wave)};
    split_cells(wave);
    fly_particles(transport);
    settle_particles(transport);
    const Grid *grid = &tube.domain.grid;
    for (LocalIndex i = 0; i < tube.owned; i++) {
        totals.booked = conserved_add(totals.booked, 1, wave->steps[i].source);
        assert_close(particles_total(&tube.problem, &particles, i).mass,
                     1 + wave->steps[i].source.mass / grid->cells[i].volume, particle_rounding);
    }
    for (LocalIndex w = 0; w < tube.problem.wall_count; w++)
        totals.given =
            boundary_impacts(transport)[tube.problem.wall_faces[w] - grid->inner_faces].net;
    totals.flown = (double)counters.particle_steps;
    transport_release(transport);
    particles_release(&particles);
    free(none.values);
    wave_release(wave);
    tube_release(&tube);
    return totals;
}

TEST(what_the_cells_lose_the_wall_gains) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e9);
    options.particles_per_cell = PER_CELL;
    boundaries[LEFT_END] = wall_at(4, 1, (Vec3){0, 0, 1});
    Totals totals = fly_once(&options, 0);
    assert_close(world_sum(totals.flown), CELLS * PER_CELL, 0);
    assert_true(world_sum(totals.given.energy) < 0);
    assert_close(world_sum(totals.booked.mass), 0, 1e-16);
    assert_close(world_sum(totals.booked.energy + totals.given.energy), 0, 1e-15);
    assert_close(world_sum(totals.booked.momentum.z + totals.given.momentum.z), 0, 1e-15);
}

TEST(a_hot_wall_takes_the_loads_of_free_molecular_theory) {
    const double hot = 4;
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e9);
    options.particles_per_cell = PER_CELL;
    boundaries[LEFT_END] = wall_at(hot, 1, (Vec3){0});
    Mean pressure = {0}, heat = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        Totals totals = fly_once(&options, trial);
        mean_add(&pressure, -world_sum(totals.given.momentum.x) * CELLS / totals.dt);
        mean_add(&heat, world_sum(totals.given.energy) * CELLS / totals.dt);
    }
    assert_mean(pressure, (1 + sqrt(hot)) / 2);
    assert_mean(heat, 2 * (1 - hot) / sqrt(2 * M_PI));
}

RUN_PARALLEL_TESTS(cmocka_unit_test(what_the_cells_lose_the_wall_gains),
                   cmocka_unit_test(a_hot_wall_takes_the_loads_of_free_molecular_theory))
