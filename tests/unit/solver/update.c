#include "tube.h"

#include "solver/update/update.h"
#include "solver/wave/wave.h"

enum { CELLS = 4, FAULTY = 2 };

// Gas at rest, with no fluxes yet.
typedef struct {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options;
    Tube tube;
    Wave *wave;
    Particles particles;
    Counters counters;
    Divergence divergence;
    Update update;
    Cell *faulty; // null on other ranks
} Bench;

static void bench_create(Bench *b) {
    *b = (Bench){0};
    b->options = tube_options(b->boundaries, 1e-6);
    tube_create(&b->tube, &b->options, CELLS, false, at_rest);
    b->wave = wave_create(&b->tube.problem, b->tube.cells);
    particles_create(&b->particles, b->tube.owned, false, false, 0);
    b->divergence.watches = NEW(Watch, CELLS);
    b->update = (Update){&b->tube.problem, b->wave,       b->tube.cells,
                         b->wave->steps,   &b->particles, &b->counters};
    GlobalIndex local = FAULTY - b->tube.domain.grid.first;
    b->faulty = local >= 0 && local < b->tube.owned ? &b->tube.cells[local] : NULL;
}

static void bench_release(Bench *b) {
    free(b->divergence.watches);
    particles_release(&b->particles);
    wave_release(b->wave);
    tube_release(&b->tube);
}

static void set_energy(Bench *b, double energy) {
    if (!b->faulty)
        return;
    b->faulty->now.conserved.energy = energy;
    assert_true(derive_state(&b->tube.problem, b->faulty));
}

TEST(a_cell_gains_its_sources_less_its_outflow) {
    Bench b;
    bench_create(&b);
    const Grid *grid = b.wave->grid;
    for (LocalIndex f = 0; f < grid->face_count; f++) // a flux of mass x along x
        b.wave->fluxes[f].mass =
            grid->faces[f].area * grid->faces[f].normal.x *
            (tube_x(&b.tube, grid->faces[f].left) + grid->faces[f].from_left.x);
    for (LocalIndex i = 0; i < b.tube.owned; i++)
        b.wave->steps[i].source.energy = 0.3 * grid->cells[i].volume;
    assert_int_equal(first_invalid_cell(&b.update, &b.divergence), -1);
    update_cells(&b.update);
    for (LocalIndex i = 0; i < b.tube.owned; i++) {
        assert_close(b.tube.cells[i].state.density, 1 - 1e-3, 1e-15);
        assert_close(b.tube.cells[i].state.theta, 1.8 / (1.5 * (1 - 1e-3)), 1e-14);
    }
    bench_release(&b);
}

TEST(a_source_that_is_not_finite_is_traced_to_its_cell) {
    Bench b;
    bench_create(&b);
    if (b.faulty)
        b.wave->steps[b.faulty - b.tube.cells].source.momentum.y = NAN;
    assert_int_equal(first_invalid_cell(&b.update, &b.divergence), FAULTY);
    bench_release(&b);
}

TEST(a_cell_that_begins_to_fill_is_forgiven_the_debt_of_its_vacuum) {
    Bench b;
    bench_create(&b);
    const Scales *scales = &b.tube.problem.clock->scales;
    double mass = 2 * vacuum_density * scales->least_density;
    if (b.faulty)
        b.faulty->now.conserved = (Conserved){mass, .energy = -8 * mass * scales->hottest_theta};
    for (int step = 0; step < 3; step++)
        update_cells(&b.update);
    assert_close(world_sum((double)b.counters.repaired_states), 1, 0);
    if (b.faulty) {
        assert_false(b.faulty->repaired);
        assert_close(b.faulty->state.density / mass, 1, 1e-15);
    }
    bench_release(&b);
}

TEST(a_cell_that_lacks_heat_borrows_it) {
    Bench b;
    bench_create(&b);
    set_energy(&b, -0.01);
    publish_states(b.wave);
    repair_cells(&b.update);
    update_cells(&b.update);
    double energy = 0;
    for (LocalIndex i = 0; i < b.tube.owned; i++) {
        assert_false(b.tube.cells[i].repaired);
        energy += b.tube.cells[i].now.conserved.energy;
    }
    assert_close(world_sum(energy), 1.5 * (CELLS - 1) - 0.01, 1e-14);
    bench_release(&b);
}

// The steps until an impossible energy, held in every `spacing`-th, counts as divergence; or 100.
static int64_t steps_to_diverge(int spacing) {
    Bench b;
    bench_create(&b);
    Clock *clock = &b.tube.clock;
    for (bool diverged = false; !diverged && clock->step < 100; clock->step++) {
        if (clock->step % spacing == 0)
            set_energy(&b, 1e6);
        else if (b.faulty)
            *b.faulty =
                (Cell){.now.conserved = b.faulty->ema, .state = at_rest(0), .ema = b.faulty->ema};
        Alarms own = watch_cells(&b.divergence, &b.tube.problem, b.tube.cells, &b.counters);
        diverged = reduce_alarms(&b.divergence, &b.tube.problem, own).diverged;
    }
    bench_release(&b);
    return clock->step;
}

TEST(only_a_fault_that_lasts_is_divergence) {
    assert_in_range(steps_to_diverge(1), 2, 20);
    assert_int_equal(steps_to_diverge(10), 100);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(a_cell_gains_its_sources_less_its_outflow),
                   cmocka_unit_test(a_source_that_is_not_finite_is_traced_to_its_cell),
                   cmocka_unit_test(a_cell_that_begins_to_fill_is_forgiven_the_debt_of_its_vacuum),
                   cmocka_unit_test(a_cell_that_lacks_heat_borrows_it),
                   cmocka_unit_test(only_a_fault_that_lasts_is_divergence))
