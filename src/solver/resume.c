// Fits a state that was read from a checkpoint to settings that have changed since, and a new
// solver to the run so far.
#include "solver/criterion/criterion.h"
#include "solver/scalars/scalars.h"
#include "solver/solver.h"
#include "solver/wave/wave.h"

bool solver_covers(const Solver *solver, const Scales *given) {
    const double slack = 1 + 1e-9; // another build rounds differently
    const Scales *held = &solver->clock.scales;
    return held->least_density <= slack * given->least_density &&
           held->coldest_theta <= slack * given->coldest_theta &&
           given->hottest_theta <= slack * held->hottest_theta &&
           given->greatest_pressure <= slack * held->greatest_pressure;
}

static void widen_scales(Solver *solver, const Scales *given) {
    Scales *scales = &solver->clock.scales;
    scales->least_density = lesser(scales->least_density, given->least_density);
    scales->coldest_theta = lesser(scales->coldest_theta, given->coldest_theta);
    scales->hottest_theta = greater(scales->hottest_theta, given->hottest_theta);
    scales->stored_theta = greater(scales->stored_theta, given->stored_theta);
    scales->greatest_pressure = greater(scales->greatest_pressure, given->greatest_pressure);
    if (given->mass_unit <= scales->mass_unit)
        return;
    // Both units are powers of two, so no mass is rounded.
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        particles_scale_masses(&solver->particles, i,
                               (float)(scales->mass_unit / given->mass_unit));
    scales->mass_unit = given->mass_unit;
}

// A far field may have become a jet. The old sources stay, since their gas is still there.
static void add_sources(Solver *solver) {
    LocalIndex owned = solver->domain.grid.owned;
    double *before = NEW(double, (size_t)owned);
    for (LocalIndex i = 0; i < owned; i++)
        before[i] = solver->cells[i].source_distance;
    solver->clock.scales.flow_size = find_source_distances(&solver->problem, solver->cells, true);
    for (LocalIndex i = 0; i < owned; i++)
        solver->cells[i].source_distance = lesser(solver->cells[i].source_distance, before[i]);
    free(before);
}

void solver_change_flow(Solver *solver, const Scales *given, bool was_open) {
    widen_scales(solver, given);
    add_sources(solver);
    solver->clock.cycle.leaps = solver->clock.cycle.setbacks = 0;
    solver->clock.booked_from = solver->clock.step; // a wall's warmth may have changed its meaning
    if (was_open)
        note_contents(&solver->scalars, &solver->problem, solver->cells, &solver->clock.scales);
}

void solver_change_steps(Solver *solver) {
    // Local and global steps have different weights, so no row of the history may hold both.
    clear_interval(&solver->averages);
    if (!solver->options.local_stepping)
        return;
    // A rarefied cell's dt would take thousands of steps to creep to its new value.
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        solver->cells[i].dt = 0;
    publish_states(solver->wave);
    solver->clock.dt = choose_time_step(solver->wave);
}

void solver_drop_averages(Solver *solver, Phase phase) {
    begin_averaging(&solver->averages);
    solver->clock.averaging = (Averaging){.phase = phase};
}

void solver_clear_debts(Solver *solver) {
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++) {
        Cell *cell = &solver->cells[i];
        if (!cell->repaired)
            continue;
        cell->ema = cell->now.conserved =
            to_conserved(solver->options.gas.internal_dof, cell->state);
        cell->now.particle_density = cell->now.particle_count = 0;
        particles_clear_cell(&solver->particles, i);
        derive_state(&solver->problem, cell);
        solver->counters.repaired_states++;
    }
}

Legacy solver_legacy(const Solver *solver) {
    Counters counters = solver->counters;
    return (Legacy){
        solver->options, solver->clock.step,
        team_sum(solver->domain.team, counters.repaired_states + counters.stopped_particles),
        solver->clock.time, counters};
}

void solver_inherit(Solver *solver, const Legacy *legacy) {
    Clock *clock = &solver->clock;
    solver->options = legacy->options;
    solver->options.transient_start = legacy->step;
    clock->step = clock->mesh_start = clock->booked_from = legacy->step;
    clock->time = legacy->time;
    clock->earlier_repairs = legacy->repairs;
    solver->counters = legacy->counters;
}
