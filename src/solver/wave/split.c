// Divides each cell's gas for the step: how much of the wave becomes particles, Eq. (19), and what
// the rest sends through the faces.
#include "solver/wave/chapman_enskog.h"
#include "solver/wave/mixed_cells.h"

enum { BLOCK = 4 * LANES };

// A cell that keeps no wave. Returns whether it has any to sample.
static bool split_collisionless(Wave *wave, LocalIndex i) {
    const Cell *cell = &wave->cells[i];
    double wave_fraction = wave_fraction_of(cell);
    bool samples = wave_fraction > least_wave;
    Role role = samples ? ROLE_SAMPLING : ROLE_FLYING;
    wave->steps[i].sampled_density = samples ? wave_fraction * cell->state.density : 0;
    if (wave->roles[i] != role)
        wave->reconstructions[i] = (Reconstruction){.role = role};
    wave->roles[i] = role;
    return samples;
}

static void prepare_sampling(Wave *wave, const CellBatch *batch) {
    COLUMNS(Fit, fits);
    Column shocks;
    reconstruct(wave, batch, fits, shocks);
    for (const LocalIndex *i = batch->cells; i < batch->cells + batch->count; i++) {
        Cell *cell = &wave->cells[*i];
        CellStep *step = &wave->steps[*i];
        // f1 is kept current, should the cell fill.
        cell->chapman_enskog =
            relaxed(cell->chapman_enskog, slope_nonequilibrium(wave->reconstructions[*i].fit.slope),
                    cell->state.theta, step->tau, 1 - wave_fraction_of(cell));
        step->shakhov = shakhov_heat_flux(particle_prandtl(wave->problem, *i),
                                          cell->particle_heat_flux, cell->state.theta, 0);
    }
}

typedef void Stage(Wave *wave, const CellBatch *batch);

static void finish_cell(Wave *wave, LocalIndex i) {
    Cell *cell = &wave->cells[i];
    if (cell->now.particle_density == 0)
        cell->particle_heat_flux = (Vec3){0};
    bool emits = false, may_emit = cell->sampling > 0 || wave->reconstructions[i].convertible > 0;
    for (int slot = 0; slot < grid_face_count(wave->grid, i) && may_emit; slot++)
        emits |= emits_through(wave, i, &grid_sides(wave->grid, i)[slot]);
    wave->emits[i] = emits;
    wave->absorbs[i] = is_wave_cell(wave->problem, cell);
}

// Takes the cells through the stage, and empties the batch.
static void flush(Wave *wave, CellBatch *batch, Stage *stage) {
    if (batch->count == 0)
        return;
    pad_batch(batch);
    stage(wave, batch);
    for (int i = 0; i < batch->count; i++)
        finish_cell(wave, batch->cells[i]);
    batch->count = 0;
}

static void prefetch_cell(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    if (cell + 2 * CELLS_AHEAD >= grid->owned)
        return;
    prefetch(&wave->cells[cell + CELLS_AHEAD], sizeof(Cell));
    prefetch(&wave->steps[cell + CELLS_AHEAD], sizeof(CellStep));

    prefetch(grid_sides(grid, cell + 2 * CELLS_AHEAD), (size_t)grid->max_faces * sizeof(Side));
    if (wave->roles[cell + CELLS_AHEAD] == ROLE_FLYING)
        return;
    prefetch(&wave->reconstructions[cell + CELLS_AHEAD], sizeof(Reconstruction));
    for (int slot = 0; slot < grid_face_count(grid, cell + CELLS_AHEAD); slot++) {
        const Side *side = &grid_sides(grid, cell + CELLS_AHEAD)[slot];
        prefetch(&grid->faces[side->face], sizeof(Face));
        prefetch(&wave->states[side->neighbor > 0 ? side->neighbor : 0], sizeof(HaloState));
    }
}

// tau, dt/tau and exp(-dt/tau) of every cell.
static void find_collision_rates(Wave *wave) {
    const Gas *gas = &wave->options->gas;
    LocalIndex owned = wave->grid->owned;
    for (LocalIndex first = 0; first < owned; first += BLOCK) {
        int count = owned - first < BLOCK ? owned - first : BLOCK;
        Cell *cells = wave->cells + first;
        _Alignas(64) double argument[BLOCK], power[BLOCK], survival[BLOCK];
        for (int i = 0; i < BLOCK; i++)
            argument[i] = i < count ? cells[i].state.theta : 1;
        for (int i = 0; i < count; i++) {
            const Gas *own = cell_gas(wave->problem, first + i);
            argument[i] *= 1 / (own->gas_constant * own->viscosity_temperature);
        }
        vector_pow(BLOCK, argument, gas->omega, power);
        for (int i = 0; i < count; i++) {
            double tau = cell_gas(wave->problem, first + i)->viscosity * power[i] /
                         (cells[i].state.density * cells[i].state.theta);
            wave->steps[first + i].tau = tau;
            cells[i].now.dt_over_tau = cells[i].dt / tau;
            argument[i] = -lesser(cells[i].now.dt_over_tau, 100); // keeps clear of underflow
        }
        vector_exp(BLOCK, argument, survival);
        for (int i = 0; i < count; i++) {
            wave->steps[first + i].survival = survival[i];
            wave->time_steps[first + i] = (float)cells[i].dt;
        }
    }
}

// What particles need to know of the ghost cells.
static void describe_ghosts(Wave *wave) {
    if (wave->options->local_stepping)
        halo_exchange(wave->problem->halo, wave->time_steps, sizeof *wave->time_steps);
    for (LocalIndex ghost = wave->grid->owned; ghost < wave->grid->total; ghost++) {
        if (!wave->options->local_stepping)
            wave->time_steps[ghost] = wave->time_steps[0];
        wave->absorbs[ghost] =
            wave->states[ghost].sampling == 0 && criterion_is_sharp(&wave->options->criterion);
    }
}

void split_cells(Wave *wave) {
    find_collision_rates(wave);
    describe_ghosts(wave);
    publish_rough_slopes(wave);
    CellBatch mixed = {0}, sampling = {0};
    for (LocalIndex i = 0; i < wave->grid->owned; i++) {
        prefetch_cell(wave, i);
        wave->steps[i].source = (Conserved){0};
        if (!is_nearly_collisionless(wave->problem, &wave->cells[i]))
            mixed.cells[mixed.count++] = i;
        else if (split_collisionless(wave, i))
            sampling.cells[sampling.count++] = i;
        else
            finish_cell(wave, i);
        if (mixed.count == LANES)
            flush(wave, &mixed, split_mixed);
        if (sampling.count == LANES)
            flush(wave, &sampling, prepare_sampling);
    }
    flush(wave, &mixed, split_mixed);
    flush(wave, &sampling, prepare_sampling);
}
