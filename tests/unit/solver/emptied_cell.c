#include "tracer.h"

TEST(the_rounding_in_an_emptied_cell_is_not_shown_as_its_velocity) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1e9);
    options.criterion.kind = CRITERION_UGKWP;
    Solver solver;
    start_row(&solver, &options, team_of(MPI_COMM_SELF), 2, at_rest);
    bool repaired;
    Conserved fast = to_conserved(0, (Primitive){1, {5, 0, 0}, 1});
    Primitive thin = solver_state(&solver, 0, conserved_scale(1e-3, fast), &repaired),
              rounding = solver_state(&solver, 0, conserved_scale(1e-8, fast), &repaired);
    assert_close(thin.velocity.x, 5, 1e-12);
    assert_close(rounding.velocity.x, 0, 0);
    assert_close(rounding.density, 1e-8, 0);
    solver_release(&solver);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(the_rounding_in_an_emptied_cell_is_not_shown_as_its_velocity))
