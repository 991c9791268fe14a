// A checkpoint opens whether it has more fields than the solver or fewer.
#include "tracer.h"

#include "base/files.h"
#include "base/text.h"
#include "output/checkpoint.h"

enum { CELLS = 20, STEPS = 15 };

// Runs with the first options, and restarts with the second.
static void restart(Solver *saved, const SolverOptions *first, Solver *resumed,
                    const SolverOptions *second) {
    Error error = {0};
    Case c = {.document = document_parse("case", "{}", 2, &error), .schedule.average_from = never};
    SteeringCommand steered = command_blank(0);
    Annex annex = {&steered, &(Probes){0}, &c};
    char *folder = text_format("optional_fields.%d", world().size);
    assert_true(team_agree(world(), world().rank > 0 || folder_create(folder, &error), &error));
    start_row(saved, first, world(), CELLS, burst);
    advance(saved, STEPS);
    assert_true(checkpoint_write(saved, annex, folder, &error));
    start_row(resumed, second, world(), CELLS, burst);
    Origin origin = {0};
    assert_true(checkpoint_read_latest(resumed, annex, folder, &origin, &error));
    assert_int_equal(solver_core_checksum(resumed), solver_core_checksum(saved));
    origin_release(&origin);
    document_release(c.document);
    free(folder);
}

TEST(tracers_go_on_as_in_an_unbroken_run) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tracer_options(boundaries, 1e-2);
    Solver saved, resumed;
    restart(&saved, &options, &resumed, &options);
    advance(&saved, STEPS);
    advance(&resumed, STEPS);
    assert_int_equal(solver_checksum(&resumed), solver_checksum(&saved));
    solver_release(&resumed);
    solver_release(&saved);
}

TEST(a_field_that_the_file_lacks_starts_afresh_and_one_too_many_is_left) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions with = tracer_options(boundaries, 1e-2), without = tube_options(boundaries, 1e-2);
    Solver saved, resumed;
    restart(&saved, &without, &resumed, &with);
    assert_true(team_sum(world(), (int64_t)particles_count(&resumed.particles)) > 0);
    for (LocalIndex i = 0; i < resumed.domain.grid.owned; i++) {
        double dye = resumed.domain.grid.cells[i].centroid.x < 0.5;
        assert_close(scalar_row(&resumed.scalars, resumed.scalars.values, i)[DYE], dye, 0);
        for (uint32_t p = 0; p < particles_in_cell(&resumed.particles, i); p++) {
            ParticleSpan span = particles_span(&resumed.particles, i);
            assert_close(*span_scalar(&span, p, DYE), dye, 0);
        }
    }
    solver_release(&resumed);
    solver_release(&saved);
    restart(&saved, &with, &resumed, &without);
    solver_release(&resumed);
    solver_release(&saved);
}

RUN_PARALLEL_TESTS(
    cmocka_unit_test(tracers_go_on_as_in_an_unbroken_run),
    cmocka_unit_test(a_field_that_the_file_lacks_starts_afresh_and_one_too_many_is_left))
