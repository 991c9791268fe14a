// The new state of each cell: Eq. (17), and the moving averages.
#include "solver/criterion/criterion.h"
#include "solver/update/rounding.h"
#include "solver/wave/wave.h"

// A wave cell absorbs the particles that have reached it.
static void count_particles(const Update *update, LocalIndex i) {
    Cell *cell = &update->cells[i];
    if (is_wave_cell(update->problem, cell)) {
        particles_clear_cell(update->particles, i);
        cell->now.particle_density = 0;
        cell->particle_heat_flux = (Vec3){0};
    }
    cell->now.particle_count = particles_in_cell(update->particles, i);
}

static void scale_gas(const Update *update, LocalIndex index, double factor) {
    Cell *cell = &update->cells[index];
    cell->now.conserved = conserved_scale(factor, cell->now.conserved);
    cell->now.particle_density *= factor;
    cell->state.density *= factor;
    particles_scale_masses(update->particles, index, (float)factor);
}

void restore_mass(const Update *update) {
    double factor =
        update->problem->clock->scales.initial_mass / total_mass(update->problem, update->cells);
    for (LocalIndex i = 0; i < update->problem->grid->owned; i++)
        scale_gas(update, i, factor);
}

void update_cells(const Update *update) {
    const Grid *grid = update->problem->grid;
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Cell *cell = &update->cells[i];
        if (i + CELLS_AHEAD < grid->owned) {
            prefetch(cell + CELLS_AHEAD, sizeof(Cell));
            prefetch(&update->steps[i + CELLS_AHEAD], sizeof(CellStep));
        }
        Conserved change = step_change(update->wave, i);
        cell->now.conserved =
            cleaned_state(update, i, conserved_add(cell->now.conserved, 1, change));
        cell->density_change = change.mass / greater(cell->state.density, cell->now.conserved.mass);
        if (update->drifts) {
            Drift *drift = &update->drifts[i];
            *drift = (Drift){conserved_add(drift->states, 1, cell->now.conserved),
                             conserved_add(drift->rates, 1 / cell->dt, change)};
        }
        cell->ema = next_ema(update->problem, cell, cell->now.conserved);
        update->counters->repaired_states += derive_state(update->problem, cell);
        advance_switch(update->problem, cell);
        count_particles(update, i);
    }
    if (restores_contents(update->problem))
        restore_mass(update);
}
