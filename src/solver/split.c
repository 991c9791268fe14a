// Divides each cell's gas for the step: how much of the wave becomes particles, Eq. (19), and what
// the rest sends through the faces.
#include "solver/divergence.h"
#include "solver/shocks.h"

#include <string.h>

enum { BLOCK = 4 * LANES };

// f1 follows -tau Dg with the lag tau, as the stress and heat flux of the kinetic equation do. In
// steady flow that is Navier-Stokes, and unlike the plain term it is stable at any dt/tau.
INLINE void relax_chapman_enskog(Cell *cell, NonEquilibrium rate, double tau, double survival) {
    NonEquilibrium f1 =
        nonequilibrium_mix(survival, cell->chapman_enskog, (survival - 1) * tau, rate);
    double strain_squared = symmetric_norm_squared(f1.stress);
    if (strain_squared > square(greatest_stress))
        f1.stress = symmetric_scale(greatest_stress / sqrt(strain_squared), f1.stress);
    f1.heat_flux = limit_length(f1.heat_flux, greatest_heat_flux * sqrt(cell->state.theta));
    cell->chapman_enskog = f1;
}

// Twice the speed at which a wall takes f1 away. It relaxes the gas in place of collisions once the
// free path exceeds the hydraulic diameter.
static double wall_relaxation(const Solver *solver, LocalIndex cell, const Boundary *boundary) {
    double speed = solver->work->states[cell].cfl_thermal_speed,
           path = square(solver->work->steps[cell].tau * speed);
    return boundary_is_open(boundary) ? 0
                                      : 2 * speed / sqrt(2 * M_PI) * path /
                                            (path + square(solver->work->hydraulic_diameter));
}

// f1 is carried from cell to cell with the gas and by its thermal motion. Left behind in a
// supersonic stream, the stress would feed the waves that made it.
static void carry_chapman_enskog(Solver *solver, LocalIndex i) {
    const Grid *grid = &solver->domain.grid;
    const HaloState *states = solver->work->states;
    Cell *cell = &solver->cells[i];
    NonEquilibrium inflow = {0};
    double renewed = 0, per_flux = cell->dt / (2 * grid->cells[i].volume);
    for (int slot = 0; slot < grid_face_count(grid, i); slot++) {
        const Side *side = &grid_sides(grid, i)[slot];
        Vec3 normal = side_normal(grid, side);
        HaloState image;
        if (side->neighbor < 0) {
            const Boundary *boundary = solver_boundary(solver, side->neighbor);
            if (!boundary_is_mirror(boundary)) {
                renewed +=
                    per_flux * grid->faces[side->face].area * wall_relaxation(solver, i, boundary);
                continue;
            }
            image = states[i];
            image.cfl_velocity = mirror(image.cfl_velocity, normal);
            image.chapman_enskog =
                (NonEquilibrium){symmetric_mirror(image.chapman_enskog.stress, normal),
                                 mirror(image.chapman_enskog.heat_flux, normal)};
        }
        const HaloState *other = side->neighbor < 0 ? &image : &states[side->neighbor];
        double drift = -dot(add(states[i].cfl_velocity, other->cfl_velocity), normal),
               thermal = (states[i].cfl_thermal_speed + other->cfl_thermal_speed) / sqrt(2 * M_PI);
        double entering = per_flux * grid->faces[side->face].area * (greater(drift, 0) + thermal);
        inflow = nonequilibrium_mix(1, inflow, entering, other->chapman_enskog);
        renewed += entering;
    }
    cell->chapman_enskog = nonequilibrium_mix(greater(1 - renewed, 0), cell->chapman_enskog,
                                              1 / greater(renewed, 1), inflow);
}

// H, the fraction of f1 that the wave must carry.
static double chapman_enskog_weight(const Solver *solver, const Cell *cell, const CellStep *step,
                                    const WaveCell *wave) {
    const Criterion *criterion = &solver->options.criterion;
    if (!criterion_is_sharp(criterion))
        return wave->wave_fraction * (1 - eta_switch(criterion, cell->now.knudsen.lambda));

    if (cell->sampling * step->survival * solver->particles_per_cell < least_sample)
        return 1;
    // Particles start from equilibrium and gain -dt Dg in each step that they survive, which sums
    // to x e/(1 - e) of the whole, -tau Dg. Without the rest, viscosity is a quarter short at dt =
    // tau.
    return 1 - step->survival / wave->time.d;
}

static double convertible_fraction(const WaveCell *wave, const WaveSide *side) {
    return wave->time.survival / side->free_part.density;
}

// The heat flux of g^S. Q is that of the particles, of f1, and of the wave's own g^S, which holds
// (1 - Pr) Q.
INLINE Vec3 shakhov_heat_flux(const Gas *gas, const Cell *cell, Vec3 chapman_enskog,
                              double left_in_wave) {
    double excess = 1 - gas->prandtl;
    Vec3 heat_flux = scale(excess / (1 - excess * clamp(left_in_wave, 0, 1)),
                           add(cell->particle_heat_flux, chapman_enskog));
    return limit_length(heat_flux, greatest_heat_flux * sqrt(cell->state.theta));
}

static void split_collisionless(Solver *solver, LocalIndex i, double wave_fraction) {
    Work *work = solver->work;
    Cell *cell = &solver->cells[i];
    CellStep *step = &work->steps[i];
    Reconstruction *r = &work->reconstructions[i];
    bool samples = wave_fraction > least_wave;
    step->sampled_density = samples ? wave_fraction * cell->state.density : 0;
    if (!samples && work->roles[i] == ROLE_FLYING)
        return;
    *r = (Reconstruction){.role = samples ? ROLE_SAMPLING : ROLE_FLYING};
    work->roles[i] = r->role;
    if (samples) {
        reconstruct(solver, i);
        relax_chapman_enskog(cell, slope_nonequilibrium(r->slope), step->tau,
                             1 - wave_fraction); // for when the wave returns
        step->shakhov = shakhov_heat_flux(&solver->options.gas, cell, (Vec3){0}, 0);
    }
}

static void split_mixed(Solver *solver, LocalIndex i, double wave_fraction, double upwinding) {
    const Grid *grid = &solver->domain.grid;
    const Gas *gas = &solver->options.gas;
    Cell *cell = &solver->cells[i];
    CellStep *step = &solver->work->steps[i];
    Reconstruction *r = &solver->work->reconstructions[i];
    WaveCell wave = {
        .state = cell->state,
        .gradient = limited_gradient(r),
        .dt = cell->dt,
        .tau = step->tau,
        .time = time_coefficients(cell->now.dt_over_tau, step->survival),
        .wave_fraction = wave_fraction,
        .upwinding = upwinding,
    };
    double sampled_fraction = cell->sampling * step->survival * wave_fraction;
    if (sampled_fraction * solver->particles_per_cell < least_sample)
        sampled_fraction = 0;
    wave.eta = sampled_fraction > 0 ? cell->sampling : 0;
    step->sampled_density = sampled_fraction * cell->state.density;

    NonEquilibrium rate = slope_nonequilibrium(r->slope);
    if (step->survival > least_carried_survival)
        carry_chapman_enskog(solver, i);
    relax_chapman_enskog(cell, rate, step->tau, step->survival);
    wave.chapman_enskog = nonequilibrium_scale(chapman_enskog_weight(solver, cell, step, &wave),
                                               cell->chapman_enskog);
    step->shakhov = wave.shakhov = shakhov_heat_flux(gas, cell, wave.chapman_enskog.heat_flux,
                                                     wave_fraction - sampled_fraction);

    r->wave = wave_side(gas, &wave);
    r->convertible = is_wave_cell(solver, cell) && wave_fraction > least_converted_wave
                         ? convertible_fraction(&wave, &r->wave)
                         : 0;
    r->role = solver->work->roles[i] = ROLE_WAVE;
    if (!grid->axisymmetric)
        return;
    Primitive in_section = state_at(solver->work, i, solver->work->section_offsets[i]);
    step->source.momentum.y = 2 * M_PI * grid->cells[i].measure * cell->dt *
                              (hoop_stress(gas->internal_dof, in_section, &r->wave, rate.stress) +
                               shock_hoop_stress(solver, i));
}

static void split_cell(Solver *solver, LocalIndex i, double upwinding) {
    const Grid *grid = &solver->domain.grid;
    Work *work = solver->work;
    Cell *cell = &solver->cells[i];

    work->steps[i].source = (Conserved){0};
    double wave_fraction =
        clamp((cell->now.conserved.mass - cell->now.particle_density) / cell->state.density, -1, 1);
    if (is_nearly_collisionless(cell))
        split_collisionless(solver, i, wave_fraction);
    else
        split_mixed(solver, i, wave_fraction, upwinding);
    if (cell->now.particle_density == 0)
        cell->particle_heat_flux = (Vec3){0};
    bool emits = false;
    for (int slot = 0; slot < grid_face_count(grid, i); slot++)
        emits |= emits_through(solver, i, &grid_sides(grid, i)[slot]);
    work->emits[i] = emits;
    work->alarms[ALARM_UNPHYSICAL] |= cell->repaired && is_unphysical(solver, cell);
    watch_cell(solver, i);
    work->transit.absorbs[i] = is_wave_cell(solver, cell);
}

static void prefetch_cell(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    if (cell + 2 * CELLS_AHEAD >= grid->owned)
        return;
    prefetch(&solver->cells[cell + CELLS_AHEAD], sizeof(Cell));
    prefetch(&solver->work->steps[cell + CELLS_AHEAD], sizeof(CellStep));

    prefetch(grid_sides(grid, cell + 2 * CELLS_AHEAD), (size_t)grid->max_faces * sizeof(Side));
    if (solver->work->roles[cell + CELLS_AHEAD] == ROLE_FLYING)
        return;
    prefetch(&solver->work->reconstructions[cell + CELLS_AHEAD], sizeof(Reconstruction));
    for (int slot = 0; slot < grid_face_count(grid, cell + CELLS_AHEAD); slot++) {
        const Side *side = &grid_sides(grid, cell + CELLS_AHEAD)[slot];
        prefetch(&grid->faces[side->face], sizeof(Face));
        prefetch(&solver->work->states[side->neighbor > 0 ? side->neighbor : 0], sizeof(HaloState));
    }
}

// tau, dt/tau and exp(-dt/tau) of every cell.
static void find_collision_rates(Solver *solver) {
    const Gas *gas = &solver->options.gas;
    LocalIndex owned = solver->domain.grid.owned;
    for (LocalIndex first = 0; first < owned; first += BLOCK) {
        int count = owned - first < BLOCK ? owned - first : BLOCK;
        Cell *cells = solver->cells + first;
        _Alignas(64) double argument[BLOCK], power[BLOCK], survival[BLOCK];
        for (int i = 0; i < BLOCK; i++)
            argument[i] = i < count ? cells[i].state.theta *
                                          (1 / (gas->gas_constant * gas->viscosity_temperature))
                                    : 1;
        vector_pow(BLOCK, argument, gas->omega, power);
        for (int i = 0; i < count; i++) {
            double tau =
                gas->viscosity * power[i] / (cells[i].state.density * cells[i].state.theta);
            solver->work->steps[first + i].tau = tau;
            cells[i].now.dt_over_tau = cells[i].dt / tau;
            argument[i] = -lesser(cells[i].now.dt_over_tau, 100); // keeps clear of underflow
        }
        vector_exp(BLOCK, argument, survival);
        for (int i = 0; i < count; i++) {
            solver->work->steps[first + i].survival = survival[i];
            solver->work->transit.time_steps[first + i] = (float)cells[i].dt;
        }
    }
}

void split_cells(Solver *solver) {
    memset(solver->work->alarms, 0, sizeof solver->work->alarms);
    find_collision_rates(solver);
    publish_rough_slopes(solver);
    // Two short loops let the processor overlap the quotients of several cells.
    LocalIndex owned = solver->domain.grid.owned;
    for (LocalIndex first = 0; first < owned; first += LANES) {
        int count = owned - first < LANES ? owned - first : LANES;
        double upwinding[LANES];
        for (int i = 0; i < count; i++) {
            prefetch_cell(solver, first + i);
            upwinding[i] = is_nearly_collisionless(&solver->cells[first + i])
                               ? 0
                               : reconstruct(solver, first + i);
        }
        for (int i = 0; i < count; i++)
            split_cell(solver, first + i, upwinding[i]);
    }
}

FaceSide open_ghost(const Solver *solver, const Face *face, double *converted) {
    const Boundary *boundary = solver_boundary(solver, face->right);
    const Gas *gas = &solver->options.gas;
    const Cell *inner = &solver->cells[face->left];
    *converted = 0;
    if (boundary->kind == BOUNDARY_OUTFLOW && inner->sampling == 0 &&
        inner->now.particle_density == 0)
        return (FaceSide){inner->state, solver->work->reconstructions[face->left].wave};

    // Use the time-averaged interior state: the instantaneous one feeds particle noise back as
    // inflow.
    WaveCell ghost = {.state = boundary->kind == BOUNDARY_FARFIELD ? boundary->state
                                                                   : ema_state(solver, inner),
                      .dt = inner->dt,
                      .wave_fraction = 1};
    ghost.tau = relaxation_time(gas, ghost.state);
    double x = ghost.dt / ghost.tau, survival = exp(-x);
    ghost.time = time_coefficients(x, survival);
    ghost.upwinding = 1; // a given state must not lean on gradients in the domain
    FaceSide side = {ghost.state, wave_side(gas, &ghost)};
    // The particles' fraction of a cell that has long sampled as the inner one does.
    if (inner->sampling > 0)
        *converted = convertible_fraction(&ghost, &side.wave) * inner->sampling /
                     (x * ghost.time.d + inner->sampling * survival);
    return side;
}
