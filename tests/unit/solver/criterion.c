#include "tube.h"

#include "solver/criterion/criterion.h"

enum { CELLS = 10 };

static Primitive ramp(double x) {
    return (Primitive){1 + x, {0}, 1};
}

TEST(the_distance_to_a_source_is_that_to_the_wall) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-3);
    boundaries[RIGHT_END] = wall_at(1, 1, (Vec3){0});
    Tube tube;
    tube_create(&tube, &options, CELLS, false, at_rest);
    assert_close(find_source_distances(&tube.problem, tube.cells, false), 1.0 / CELLS, 1e-12);
    for (LocalIndex i = 0; i < tube.owned; i++)
        assert_close(tube.cells[i].source_distance, 1 - tube_x(&tube, i), 1e-12);
    tube_release(&tube);
}

TEST(the_knudsen_numbers_are_the_mean_free_path_over_their_lengths) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-3);
    options.gas.omega = 0.5;
    Tube tube;
    tube_create(&tube, &options, CELLS, false, ramp);
    update_knudsen_numbers(&tube.problem, tube.cells, (Primitive[CELLS]){0});
    for (LocalIndex i = 0; i < tube.owned; i++) {
        double x = tube_x(&tube, i),
               path = 16 * 1e-3 / (5 * (1 + x) * sqrt(2 * M_PI)); // hard spheres
        assert_close(tube.cells[i].now.knudsen.lambda, path * CELLS / 20, 1e-15);
        if (fabs(x - 0.5) < 0.4)
            assert_close(tube.cells[i].now.knudsen.gll, path / (1 + x), 1e-15);
    }
    tube_release(&tube);
}

// The steps until the cell's sampling factor changes.
static int steps_to_switch(const Problem *problem, Cell *cell, double knudsen) {
    cell->now.knudsen.local = knudsen;
    int steps = 0;
    for (int64_t before = cell->switches; cell->switches == before && steps < 1000; steps++)
        advance_switch(problem, cell);
    return steps;
}

TEST(the_switch_follows_the_moving_average_with_hysteresis) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e-3);
    Problem problem = {.options = &options};
    Cell cell = {0};
    int halving = (int)ceil(log(0.5) / log(1 - 1 / options.criterion.ema_steps));
    assert_int_equal(steps_to_switch(&problem, &cell, 1), halving);
    assert_close(cell.sampling, 1, 0);
    assert_in_range(steps_to_switch(&problem, &cell, 0), halving, halving + 1);
    assert_close(cell.sampling, 0, 0);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(the_distance_to_a_source_is_that_to_the_wall),
                   cmocka_unit_test(the_knudsen_numbers_are_the_mean_free_path_over_their_lengths),
                   cmocka_unit_test(the_switch_follows_the_moving_average_with_hysteresis))
