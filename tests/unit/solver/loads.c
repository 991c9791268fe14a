#include "tube.h"

#include "solver/loads/loads.h"

enum { CELLS = 3 };

// A row whose sides are a sliding wall, and whose loads are made up.
typedef struct {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options;
    Tube tube;
    Averages averages;
} Bench;

static const double wall_speed = 0.5, wall_area = 2;

static void bench_create(Bench *b) {
    b->options = tube_options(b->boundaries, 1e-6);
    b->options.local_stepping = true;
    b->boundaries[SIDES] = wall_at(1, 1, (Vec3){wall_speed, 0, 0});
    tube_create(&b->tube, &b->options, CELLS, true, at_rest);
    for (LocalIndex i = 0; i < b->tube.owned; i++)
        b->tube.cells[i].dt = 0.1;
    averages_create(&b->averages, &b->tube.problem, b->tube.cells, &b->tube.clock);
}

static void bench_release(Bench *b) {
    averages_release(&b->averages);
    tube_release(&b->tube);
}

// The gas brings this shear, and a flux of energy of 2.
static void take_step(Bench *b, double shear) {
    const Grid *grid = b->tube.problem.grid;
    Exchange exchanges[2 * CELLS] = {0};
    for (LocalIndex f = grid->inner_faces; f < grid->face_count; f++)
        exchanges[f - grid->inner_faces].net =
            conserved_scale(grid->faces[f].area, (Conserved){0, {shear, 0, 0}, 2});
    accumulate_averages(&b->averages, exchanges);
    b->tube.clock.step++;
}

TEST(loads_are_the_means_of_the_averaged_steps_in_the_frame_of_the_wall) {
    Bench b;
    bench_create(&b);
    take_step(&b, 100);
    begin_averaging(&b.averages);
    for (int step = 0; step < 100; step++)
        take_step(&b, step);
    Totals means[ROW_BOUNDARIES], errors[ROW_BOUNDARIES];
    totals_mean(&b.averages, means, errors);
    assert_close(means[SIDES].of[TOTAL_FORCE_X], 49.5 * wall_area, 1e-12);
    assert_close(means[SIDES].of[TOTAL_HEAT], (2 - 49.5 * wall_speed) * wall_area, 1e-12);
    bench_release(&b);
}

// The shear where the rule stops, if it settles to 1 with this time constant in steps.
static double shear_at_stop(double constant, int64_t *steps) {
    Bench b;
    bench_create(&b);
    Schedule schedule = {
        .steps = never, .tolerance = 0.01, .average_auto = true, .transient_particles = 20};
    assert_int_equal(schedule_phase(&schedule, &b.averages).particles, 20);
    while (!schedule_converged(&schedule, &b.averages) &&
           b.tube.clock.step < 20 * (int64_t)constant) {
        take_step(&b, 1 + exp(-(double)b.tube.clock.step / constant));
        schedule_phase(&schedule, &b.averages);
    }
    assert_int_equal(schedule_phase(&schedule, &b.averages).particles, 100);
    Totals means[ROW_BOUNDARIES], errors[ROW_BOUNDARIES];
    totals_mean(&b.averages, means, errors);
    *steps = b.tube.clock.step;
    bench_release(&b);
    return means[SIDES].of[TOTAL_FORCE_X] / wall_area;
}

TEST(the_stop_rule_waits_for_a_slow_transient_and_little_longer) {
    const double constant = 500;
    int64_t steps;
    assert_close(shear_at_stop(constant, &steps), 1, 0.01);
    assert_true((double)steps < 2 * constant * log(100));
}

RUN_PARALLEL_TESTS(
    cmocka_unit_test(loads_are_the_means_of_the_averaged_steps_in_the_frame_of_the_wall),
    cmocka_unit_test(the_stop_rule_waits_for_a_slow_transient_and_little_longer))
