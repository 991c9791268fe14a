// Divides each cell's gas for the step: how much of the wave becomes particles, Eq. (19), and what
// the rest sends through the faces.
#include "solver/wave/chapman_enskog.h"
#include "solver/wave/reconstruction.h"
#include "solver/wave/shocks.h"

enum { BLOCK = 4 * LANES };

static void split_collisionless(Wave *wave, LocalIndex i, double wave_fraction) {
    Cell *cell = &wave->cells[i];
    CellStep *step = &wave->steps[i];
    Reconstruction *r = &wave->reconstructions[i];
    bool samples = wave_fraction > least_wave;
    step->sampled_density = samples ? wave_fraction * cell->state.density : 0;
    if (!samples && wave->roles[i] == ROLE_FLYING)
        return;
    *r = (Reconstruction){.role = samples ? ROLE_SAMPLING : ROLE_FLYING};
    wave->roles[i] = r->role;
    if (samples) {
        reconstruct(wave, i);
        relax_chapman_enskog(cell, slope_nonequilibrium(r->slope), step->tau,
                             1 - wave_fraction); // keeps f1 current, should the cell fill
        step->shakhov = shakhov_heat_flux(&wave->options->gas, cell, (Vec3){0}, 0);
    }
}

static void split_mixed(Wave *wave, LocalIndex i, double wave_fraction, double upwinding) {
    const Grid *grid = wave->grid;
    const Gas *gas = &wave->options->gas;
    Cell *cell = &wave->cells[i];
    CellStep *step = &wave->steps[i];
    Reconstruction *r = &wave->reconstructions[i];
    WaveCell own = {
        .state = cell->state,
        .gradient = limited_gradient(r),
        .dt = cell->dt,
        .tau = step->tau,
        .time = time_coefficients(cell->now.dt_over_tau, step->survival),
        .wave_fraction = wave_fraction,
        .upwinding = upwinding,
    };
    double sampled_fraction = cell->sampling * step->survival * wave_fraction;
    if (sampled_fraction * cell_particles(wave->problem, cell) < least_sample)
        sampled_fraction = 0;
    own.eta = sampled_fraction > 0 ? cell->sampling : 0;
    step->sampled_density = sampled_fraction * cell->state.density;

    NonEquilibrium rate = slope_nonequilibrium(r->slope);
    if (step->survival > least_carried_survival)
        carry_chapman_enskog(wave, i);
    relax_chapman_enskog(cell, rate, step->tau, step->survival);
    own.chapman_enskog =
        nonequilibrium_scale(chapman_enskog_weight(wave, cell, step, &own), cell->chapman_enskog);
    step->shakhov = own.shakhov = shakhov_heat_flux(gas, cell, own.chapman_enskog.heat_flux,
                                                    wave_fraction - sampled_fraction);

    r->wave = wave_side(gas, &own);
    r->convertible = is_wave_cell(wave->problem, cell) && wave_fraction > least_converted_wave
                         ? convertible_fraction(&own, &r->wave)
                         : 0;
    r->role = wave->roles[i] = ROLE_WAVE;
    if (!grid->axisymmetric)
        return;
    Primitive in_section = state_at(wave, i, wave->section_offsets[i]);
    step->source.momentum.y = 2 * M_PI * grid->cells[i].measure * cell->dt *
                              (hoop_stress(gas->internal_dof, in_section, &r->wave, rate.stress) +
                               shock_hoop_stress(wave, i));
}

static void split_cell(Wave *wave, LocalIndex i, double upwinding) {
    const Grid *grid = wave->grid;
    Cell *cell = &wave->cells[i];

    wave->steps[i].source = (Conserved){0};
    double wave_fraction =
        clamp((cell->now.conserved.mass - cell->now.particle_density) / cell->state.density, -1, 1);
    if (is_nearly_collisionless(cell))
        split_collisionless(wave, i, wave_fraction);
    else
        split_mixed(wave, i, wave_fraction, upwinding);
    if (cell->now.particle_density == 0)
        cell->particle_heat_flux = (Vec3){0};
    bool emits = false;
    for (int slot = 0; slot < grid_face_count(grid, i); slot++)
        emits |= emits_through(wave, i, &grid_sides(grid, i)[slot]);
    wave->emits[i] = emits;
    wave->absorbs[i] = is_wave_cell(wave->problem, cell);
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
            argument[i] = i < count ? cells[i].state.theta *
                                          (1 / (gas->gas_constant * gas->viscosity_temperature))
                                    : 1;
        vector_pow(BLOCK, argument, gas->omega, power);
        for (int i = 0; i < count; i++) {
            double tau =
                gas->viscosity * power[i] / (cells[i].state.density * cells[i].state.theta);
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
    // Two short loops let the processor overlap the quotients of several cells.
    LocalIndex owned = wave->grid->owned;
    for (LocalIndex first = 0; first < owned; first += LANES) {
        int count = owned - first < LANES ? owned - first : LANES;
        double upwinding[LANES];
        for (int i = 0; i < count; i++) {
            prefetch_cell(wave, first + i);
            upwinding[i] =
                is_nearly_collisionless(&wave->cells[first + i]) ? 0 : reconstruct(wave, first + i);
        }
        for (int i = 0; i < count; i++)
            split_cell(wave, first + i, upwinding[i]);
    }
}
