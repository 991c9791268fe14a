#include "solver/wave/mixed_cells.h"

#include "solver/wave/chapman_enskog.h"
#include "solver/wave/shocks.h"

// What a cell brings to its split, besides its state and slopes.
typedef struct {
    double dt, tau, dt_over_tau, survival;
    double wave_fraction, eta;
    // H, the fraction of f1 that the wave must carry, is carried - lacking x e/(1 - e). Particles
    // start from equilibrium and gain -dt Dg in each step that they survive, which sums to that
    // part of the whole, -tau Dg. Without the rest, viscosity is a quarter short at dt = tau.
    double carried, lacking;
    double prandtl, shakhov_prandtl, heating;
} Split;

// The stress and heat flux of a cell, as they lie in a Cell.
typedef struct {
    NonEquilibrium chapman_enskog;
    Vec3 particle_heat_flux;
} Distortion;

_Static_assert(offsetof(Cell, particle_heat_flux) - offsetof(Cell, chapman_enskog) ==
                   offsetof(Distortion, particle_heat_flux),
               "a Distortion is read from a Cell");

// The wave is one gas, but particles are of several species, and conduct K times as well for it.
// They hold the part p of f1 as the step begins. With this Prandtl number in Shakhov's term, the
// sum conducts as the mixture does.
static double shakhov_prandtl(const Wave *wave, LocalIndex index, double eta) {
    double prandtl = cell_gas(wave->problem, index)->prandtl;
    if (!wave->problem->gases)
        return prandtl;
    double gain = particle_prandtl(wave->problem, index) / prandtl - 1,
           x = wave->cells[index].now.dt_over_tau, e = wave->steps[index].survival,
           flown = (1 - e) / x, p = eta * e / flown;
    return (1 + gain * p) /
           greater(1 / prandtl - gain * (eta * particle_flux_share(x, e) / flown - p),
                   1 / greatest_particle_prandtl);
}

// Also sets how much it samples.
static Split describe(const Wave *wave, LocalIndex index) {
    const Criterion *criterion = &wave->options->criterion;
    const Cell *cell = &wave->cells[index];
    CellStep *step = &wave->steps[index];
    double wave_fraction = wave_fraction_of(cell), flying = cell->sampling * step->survival,
           particles = cell_particles(wave->problem, cell);
    bool samples = flying * wave_fraction * particles >= least_sample,
         sharp = criterion_is_sharp(criterion);
    step->sampled_density = samples ? flying * wave_fraction * cell->state.density : 0;
    return (Split){cell->dt,
                   step->tau,
                   cell->now.dt_over_tau,
                   step->survival,
                   wave_fraction,
                   samples ? cell->sampling : 0,
                   sharp ? 1
                         : wave_fraction * (1 - eta_switch(criterion, cell->now.knudsen.lambda)),
                   sharp && flying * particles >= least_sample,
                   cell_gas(wave->problem, index)->prandtl,
                   shakhov_prandtl(wave, index, samples ? cell->sampling : 0),
                   wave->problem->gases ? wave->problem->gases[index].heating : 0};
}

typedef struct {
    COLUMNS(Split, splits);
    COLUMNS(Primitive, states);
    COLUMNS(Fit, fits);
    Column shocks;
    COLUMNS(Distortion, distortions); // f1 is advanced
    COLUMNS(WaveSide, sides);         // found, and
    COLUMNS(Vec3, shakhov);           // likewise
} MixedColumns;

static __attribute__((noinline)) void split_lanes(Gas gas, MixedColumns *restrict c) {
    for (int i = 0; i < LANES; i++) {
        Split split;
        Fit fit;
        Distortion distortion;
        WaveCell own;
        LANE_READ(c->splits, i, split);
        LANE_READ(c->fits, i, fit);
        LANE_READ(c->distortions, i, distortion);
        LANE_READ(c->states, i, own.state);
        own.gradient = limited_gradient(&fit);
        own.dt = split.dt;
        own.tau = split.tau;
        own.time = time_coefficients(split.dt_over_tau, split.survival);
        own.wave_fraction = split.wave_fraction;
        own.eta = split.eta;
        own.upwinding = c->shocks[i];
        own.heating = split.heating;
        gas.prandtl = split.prandtl;
        NonEquilibrium f1 = relaxed(distortion.chapman_enskog, slope_nonequilibrium(fit.slope),
                                    own.state.theta, split.tau, split.survival);
        own.chapman_enskog =
            nonequilibrium_scale(split.carried - split.lacking * split.survival / own.time.d, f1);
        own.shakhov = shakhov_heat_flux(
            split.shakhov_prandtl, add(distortion.particle_heat_flux, own.chapman_enskog.heat_flux),
            own.state.theta, split.wave_fraction * (1 - split.eta * split.survival));
        WaveSide side = wave_side(&gas, &own);
        LANE_WRITE(c->distortions, i, f1);
        LANE_WRITE(c->sides, i, side);
        LANE_WRITE(c->shakhov, i, own.shakhov);
    }
}

static void add_hoop_stress(Wave *wave, LocalIndex i) {
    const Reconstruction *r = &wave->reconstructions[i];
    Primitive in_section = state_at(wave, i, wave->section_offsets[i]);
    wave->steps[i].source.momentum.y =
        2 * M_PI * wave->grid->cells[i].measure * wave->cells[i].dt *
        (hoop_stress(wave->options->gas.internal_dof, in_section, &r->wave,
                     slope_nonequilibrium(r->fit.slope).stress) +
         shock_hoop_stress(wave, i));
}

void split_mixed(Wave *wave, const CellBatch *batch) {
    MixedColumns c;
    Sources sources;
    Targets cells, steps, reconstructions;
    reconstruct(wave, batch, c.fits, c.shocks);
    for (int i = 0; i < LANES; i++) {
        LocalIndex cell = batch->cells[i];
        Split split = describe(wave, cell);
        LANE_WRITE(c.splits, i, split);
        if (i < batch->count && split.survival > least_carried_survival)
            carry_chapman_enskog(wave, cell);
        sources.of[i] = cells.of[i] = &wave->cells[cell];
        steps.of[i] = &wave->steps[cell];
        reconstructions.of[i] = &wave->reconstructions[cell];
    }
    columns_gather(c.states, &sources, COLUMN_OF(Cell, state), DOUBLES_IN(Primitive));
    columns_gather(c.distortions, &sources, COLUMN_OF(Cell, chapman_enskog),
                   DOUBLES_IN(Distortion));
    split_lanes(wave->options->gas, &c);
    columns_scatter(c.distortions, &cells, COLUMN_OF(Cell, chapman_enskog),
                    DOUBLES_IN(NonEquilibrium));
    columns_scatter(c.shakhov, &steps, COLUMN_OF(CellStep, shakhov), DOUBLES_IN(Vec3));
    columns_scatter(c.sides, &reconstructions, COLUMN_OF(Reconstruction, wave),
                    DOUBLES_IN(WaveSide));
    for (int i = 0; i < batch->count; i++) {
        LocalIndex cell = batch->cells[i];
        Reconstruction *r = &wave->reconstructions[cell];
        bool converts_any = wave->steps[cell].survival > least_carried_survival &&
                            is_wave_cell(wave->problem, &wave->cells[cell]) &&
                            c.splits[COLUMN_OF(Split, wave_fraction)][i] > least_converted_wave;
        r->convertible =
            converts_any ? convertible_fraction(wave->steps[cell].survival, &r->wave) : 0;
        r->role = wave->roles[cell] = ROLE_WAVE;
        if (wave->grid->axisymmetric)
            add_hoop_stress(wave, cell);
    }
}
