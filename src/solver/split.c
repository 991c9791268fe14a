// Divides each cell's gas for the step: how much of the wave becomes particles (eq:mic5b), and what
// the rest sends through the faces.
#include "solver/work.h"

// A cell does not sample less than this share of one particle's mass; the wave carries it instead.
// Rounding up, as eq:mic6 does, would breed ever lighter particles where collisions are rare.
static const double least_sample = 0.25;

// Chapman-Enskog theory and Shakhov's model mean nothing beyond these: |strain|,
// |conduction|/sqrt(R T).
static const double greatest_strain = 0.7, greatest_conduction = 0.8;

// Below this dt/tau a particle cell collides at the end of the step. The equilibrium flux would
// take mass that few or no particles have yet given to the wave, and leave an emptying cell with
// less than none.
static const double late_collision_limit = 0.2;

enum { BLOCK = 4 * LANES };

// f1 follows -tau Dg with the lag tau, as the stress and heat flux of the kinetic equation do. In
// steady flow that is Navier-Stokes, and unlike the plain term it is stable at any dt/tau.
static void relax_chapman_enskog(Cell *cell, Distortion rate, double tau, double survival,
                                 double thermal_speed) {
    Distortion f1 = distortion_mix(survival, cell->chapman_enskog, (survival - 1) * tau, rate);
    double strain_squared = symmetric_norm_squared(f1.strain);
    if (strain_squared > square(greatest_strain))
        f1.strain = symmetric_scale(greatest_strain / sqrt(strain_squared), f1.strain);
    f1.conduction = limit_length(f1.conduction, greatest_conduction * thermal_speed);
    cell->chapman_enskog = f1;
}

// H, the share of f1 that the wave must carry.
static double chapman_enskog_weight(const Solver *solver, const Cell *cell, const Plan *plan,
                                    const WaveCell *wave) {
    const Criterion *criterion = &solver->options.criterion;
    if (!criterion_is_sharp(criterion))
        return wave->wave_share * (1 - eta_switch(criterion, cell->now.knudsen.lambda));
    if (plan->collides_late)
        return 0;
    if (cell->sampling * plan->survival * solver->options.particles_per_cell < least_sample)
        return 1;
    // Particles start from equilibrium and gain -dt Dg in each step that they survive, which sums
    // to x e/(1 - e) of the whole, -tau Dg. Without the rest, viscosity is a quarter short at dt =
    // tau.
    return 1 - plan->survival / wave->time.d;
}

static double convertible_share(const WaveCell *wave, const WaveSide *side) {
    return wave->time.survival / side->free_shift.weight;
}

static void split_cell(Solver *solver, LocalIndex i, double survival) {
    const Grid *grid = &solver->domain.grid;
    const Gas *gas = &solver->options.gas;
    Cell *cell = &solver->cells[i];
    Plan *plan = &solver->work->plans[i];
    Reconstruction *r = &solver->work->reconstructions[i];
    double upwinding = reconstruct(solver, i), thermal_speed = sqrt(cell->state.theta);
    WaveCell wave = {
        .state = cell->state,
        .gradient = limited_gradient(r),
        .dt = cell->dt,
        .tau = plan->tau,
        .time = time_coefficients(cell->now.dt_over_tau, survival),
        .wave_share = clamp(
            (cell->now.conserved.mass - cell->now.particle_density) / cell->state.density, -1, 1),
        .upwinding = upwinding,
    };
    double sampled_share = cell->sampling * survival * wave.wave_share;
    if (sampled_share * solver->options.particles_per_cell < least_sample)
        sampled_share = 0;
    wave.eta = sampled_share > 0 ? cell->sampling : 0;
    plan->sampled_density = sampled_share * cell->state.density;

    solver->work->transit.time_steps[i] = (float)cell->dt;
    plan->survival = survival;
    plan->collides_late = cell->now.dt_over_tau < late_collision_limit && cell->sampling > 0 &&
                          wave.wave_share - sampled_share < 0.5;
    if (plan->collides_late)
        wave.time = late_collision_coefficients(survival);

    Distortion rate = slope_distortion(r->slope);
    relax_chapman_enskog(cell, rate, plan->tau, survival, thermal_speed);
    double weight = chapman_enskog_weight(solver, cell, plan, &wave);
    wave.chapman_enskog = (Distortion){symmetric_scale(weight, cell->chapman_enskog.strain),
                                       scale(weight, cell->chapman_enskog.conduction)};

    // Q is that of the particles, of f1, and of the wave's own g^S, which holds (1 - Pr) Q.
    double excess = 1 - gas->prandtl, left_in_wave = clamp(wave.wave_share - sampled_share, 0, 1);
    Vec3 conduction = scale(excess / (1 - excess * left_in_wave),
                            add(cell->particle_conduction, wave.chapman_enskog.conduction));
    plan->shakhov = wave.shakhov = limit_length(conduction, greatest_conduction * thermal_speed);

    r->wave = wave_side(gas, &wave);
    bool wave_cell = cell->sampling == 0 && criterion_is_sharp(&solver->options.criterion);
    r->convertible = wave_cell && wave.wave_share > 0.5 ? convertible_share(&wave, &r->wave) : 0;
    plan->source = (Conserved){0};
    if (grid->axisymmetric)
        plan->source.momentum =
            scale(2 * M_PI * grid->cells[i].measure * cell->dt,
                  hoop_source(gas->internal_dof, cell->state, &r->wave, rate.strain));
}

void split_cells(Solver *solver) {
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
            solver->work->plans[first + i].tau = tau;
            cells[i].now.dt_over_tau = cells[i].dt / tau;
            argument[i] = -lesser(cells[i].now.dt_over_tau, 100); // keeps clear of underflow
        }
        vector_exp(BLOCK, argument, survival);
        for (int i = 0; i < count; i++)
            split_cell(solver, first + i, survival[i]);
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

    // An outflow that mirrored the noise of its cell would feed on it.
    WaveCell ghost = {.state = boundary->kind == BOUNDARY_FARFIELD ? boundary->state
                                                                   : smooth_state(solver, inner),
                      .dt = inner->dt,
                      .wave_share = 1};
    ghost.tau = relaxation_time(gas, ghost.state);
    double x = ghost.dt / ghost.tau, survival = exp(-x);
    ghost.time = time_coefficients(x, survival);
    ghost.upwinding = 1; // a given state must not lean on gradients in the domain
    FaceSide side = {ghost.state, wave_side(gas, &ghost)};
    // The particles' share of a cell that has long sampled as the inner one does.
    if (inner->sampling > 0)
        *converted = convertible_share(&ghost, &side.wave) * inner->sampling /
                     (x * ghost.time.d + inner->sampling * survival);
    return side;
}
