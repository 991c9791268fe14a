// The new state of each cell: Eq. (17), and the moving averages.
#include "solver/loads.h"
#include "solver/work.h"

static void update_switch(Solver *solver, LocalIndex i) {
    const Criterion *criterion = &solver->options.criterion;
    Cell *cell = &solver->cells[i];
    double target = eta_switch(criterion, cell->now.knudsen.local);
    cell->now.eta = eta_average(criterion, cell->now.eta, target);
    // A wave whose stress is at its bound would be far astray before the average had caught up. A
    // cell that is emptying does wait: particles would leave it with less than nothing.
    if (target == 1 && is_wave_cell(solver, cell) &&
        cell->now.conserved.energy > cell->ema.energy / 2 &&
        symmetric_norm_squared(cell->chapman_enskog.stress) >
            square(saturated_stress * greatest_stress))
        cell->now.eta = 1;
    double sampling = sampling_factor(criterion, cell->now.eta, cell->sampling);
    cell->switches += (sampling >= 0.5) != (cell->sampling >= 0.5);
    cell->sampling = sampling;
    if (is_wave_cell(solver, cell)) {
        particles_clear_cell(&solver->particles, i);
        cell->now.particle_density = 0;
        cell->particle_heat_flux = (Vec3){0};
    }
    cell->now.particle_count = particles_in_cell(&solver->particles, i);
}

static void scale_gas(Solver *solver, LocalIndex index, double factor) {
    Cell *cell = &solver->cells[index];
    cell->now.conserved = conserved_scale(factor, cell->now.conserved);
    cell->now.particle_density *= factor;
    cell->state.density *= factor;
    particles_scale_masses(&solver->particles, index, (float)factor);
}

// Local steps conserve flux, not mass, so a closed vessel would settle with the wrong amount of
// gas.
static void restore_mass(Solver *solver) {
    double factor = solver->clock.scales.initial_mass / gas_totals(solver).mass;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        scale_gas(solver, i, factor);
}

void update_cells(Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    const Work *work = solver->work;
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Cell *cell = &solver->cells[i];
        if (i + CELLS_AHEAD < grid->owned) {
            prefetch(cell + CELLS_AHEAD, sizeof(Cell));
            prefetch(&work->steps[i + CELLS_AHEAD], sizeof(CellStep));
        }
        Conserved change = step_change(solver, i);
        cell->now.conserved =
            cleaned_state(solver, i, conserved_add(cell->now.conserved, 1, change));
        cell->density_change = change.mass / greater(cell->state.density, cell->now.conserved.mass);
        cell->ema = next_ema(solver, cell, cell->now.conserved);
        derive_state(solver, cell);
        update_switch(solver, i);
    }
    if (solver->options.local_stepping && is_review_step(solver) &&
        domain_is_closed(&solver->options))
        restore_mass(solver);
}
