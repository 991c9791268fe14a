// What a cell shows its faces of each scalar. Its diffusive flux j, per unit mass, follows Fick's
// law with the lag of the kinetic equation, as stress does:
//
//   Dj/Dt = -(j + D grad y)/t,   t = D/(R T)
//
// So it spreads no faster than the molecules do, and sets no limit on dt.
#include "solver/real_gas.h"
#include "solver/scalars/boundaries.h"
#include "solver/scalars/scalars.h"

// The values of the gas that is left when the cell's particles are taken from it.
static void find_wave_values(Scalars *scalars, const Wave *wave, const Particles *particles,
                             LocalIndex cell) {
    const double *values = scalar_row(scalars, scalars->values, cell);
    double *of_wave = scalar_row(scalars, scalars->of_wave, cell),
           mass = wave->cells[cell].now.conserved.mass * wave->grid->cells[cell].volume /
                  wave->problem->clock->scales.mass_unit;
    uint32_t count = wave->roles[cell] == ROLE_FLYING ? 0 : particles_in_cell(particles, cell);
    // A wave that is all to be sampled takes along exactly what it holds, however little that is.
    double least = wave->roles[cell] == ROLE_WAVE ? least_resolved_wave : least_wave;
    for (int k = 0; k < scalars->width; k++) {
        double held = 0, carried = 0;
        if (count > 0) {
            ParticleSpan span = particles_span(particles, cell);
            carried = span_side_total(&span, k, count, &held);
        }
        of_wave[k] = held > 0 && mass - held > least * fabs(mass)
                         ? (mass * values[k] - carried) / (mass - held)
                         : values[k];
    }
}

// Rounding and merging leave a small wave with fractions that no gas could have.
static void make_possible(const Mixture *mixture, const double *values, double *of_wave) {
    int internal = internal_columns(mixture), end = internal + fraction_columns(mixture);
    double sum = 0;
    for (int k = internal; k < end; k++)
        sum += of_wave[k] = greater(of_wave[k], 0);
    for (int k = internal; k < end; k++)
        of_wave[k] = sum > 0 ? of_wave[k] / sum : values[k];
}

static void publish(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const double *usual = usual_values(scalars, wave->problem, wave->cells, cell);
    const ScalarMemory *memories = scalar_memories(scalars, cell);
    ScalarView *views = scalar_views(scalars, cell);
    bool sends = wave->roles[cell] == ROLE_WAVE;
    double viscosity = wave->steps[cell].tau * wave->states[cell].values.of[PRESSURE],
           share = sends ? wave->states[cell].sampling *
                               particle_flux_share(wave->cells[cell].now.dt_over_tau,
                                                   wave->steps[cell].survival)
                         : 0;
    for (int k = 0; k < scalars->width; k++)
        views[k] =
            (ScalarView){.usual = usual[k],
                         .flow = memories[k].flow,
                         .diffusion = viscosity * memories[k].diffusion,
                         .conduction = viscosity / cell_gas(wave->problem, cell)->prandtl,
                         .share = sends ? greater(1 - share * memories[k].by_particles, 0) : 0};
}

// Venkatakrishnan's function, of the room to the neighbours over the change to the face.
static double kept_slope(double room, double change) {
    if (fabs(room) >= 2 * fabs(change))
        return 1;
    double ratio = room / change; // the squares of a faint trace would underflow
    return ratio * (ratio + 2) / (ratio * (ratio + 1) + 2);
}

static void fit_slopes(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    ScalarView *views = scalar_views(scalars, cell);
    double above[MAX_SCALARS] = {0}, below[MAX_SCALARS] = {0};
    Vec3 reaches[MAX_FACES];
    int faces = grid_face_count(grid, cell);
    for (int slot = 0; slot < faces; slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        double changes[MAX_SCALARS];
        reaches[slot] = side_reach(grid, side);
        if (side->neighbor < 0)
            changes_to_boundary(scalars, wave, &grid->faces[side->face], changes);
        for (int k = 0; k < scalars->width; k++) {
            double change = side->neighbor < 0
                                ? changes[k]
                                : scalar_views(scalars, side->neighbor)[k].usual - views[k].usual;
            views[k].slope = add_scaled(views[k].slope, change, side->weight);
            above[k] = greater(above[k], side->neighbor < 0 ? 2 * change : change);
            below[k] = lesser(below[k], side->neighbor < 0 ? 2 * change : change);
        }
    }
    for (int k = 0; k < scalars->width; k++) {
        double rise = 0, fall = 0;
        for (int slot = 0; slot < faces; slot++) {
            rise = greater(rise, dot(views[k].slope, reaches[slot]));
            fall = lesser(fall, dot(views[k].slope, reaches[slot]));
        }
        views[k].kept = lesser(kept_slope(above[k], rise), kept_slope(below[k], fall));
    }
}

// The flux is carried with the gas. Left behind in a supersonic stream, it would feed its own
// cause.
static void carry_flows(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    ScalarMemory *memories = scalar_memories(scalars, cell);
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        double entering = -dot(wave->states[cell].cfl_velocity, side_normal(grid, side)) *
                          grid->faces[side->face].area * wave->cells[cell].dt /
                          grid->cells[cell].volume;
        for (int k = 0; k < scalars->width && side->neighbor >= 0 && entering > 0; k++)
            memories[k].flow = add_scaled(
                memories[k].flow, lesser(entering, 1),
                subtract(scalar_views(scalars, side->neighbor)[k].flow, memories[k].flow));
    }
}

static void relax_flows(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Cell *own = &wave->cells[cell];
    ScalarMemory *memories = scalar_memories(scalars, cell);
    ScalarView *views = scalar_views(scalars, cell);
    if (wave->steps[cell].survival > least_carried_survival)
        carry_flows(scalars, wave, cell);
    Drives drives = cell_drives(scalars, wave, cell);
    for (int k = 0; k < scalars->width; k++) {
        double x = own->now.dt_over_tau / memories[k].diffusion,
               renewed = x / (1 + x); // implicit, and so without an exponential
        Vec3 fick = scale(-views[k].diffusion / own->state.density, views[k].slope);
        views[k].driven = driven_flow(scalars, wave, cell, k, drives);
        fick = add(fick, views[k].driven);
        memories[k].flow =
            limit_length(add_scaled(memories[k].flow, renewed, subtract(fick, memories[k].flow)),
                         greatest_drift_speed * sqrt(own->state.theta) * fabs(views[k].usual));
        views[k].lag = 1 - renewed;
    }
}

// The gas that crosses a face at mid-step left from upstream of it, and has had half of its source.
static void look_ahead(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const ScalarMemory *memories = scalar_memories(scalars, cell);
    ScalarView *views = scalar_views(scalars, cell);
    const Cell *own = &wave->cells[cell];
    for (int k = 0; k < scalars->width; k++) {
        views[k].flow = scale(own->state.density, add_scaled(scale(views[k].lag, memories[k].flow),
                                                             1 - views[k].lag, views[k].driven));
        views[k].ahead =
            own->dt / 2 *
            (memories[k].source - views[k].kept * dot(own->state.velocity, views[k].slope));
    }
}

void split_scalars(Scalars *scalars, const Wave *wave, const Particles *particles) {
    const Problem *problem = wave->problem;
    const Mixture *mixture = wave->options->mixture;
    LocalIndex owned = wave->grid->owned;
    size_t width = (size_t)scalars->width;
    if (width == 0)
        return;
    for (LocalIndex i = 0; i < owned; i++) {
        find_wave_values(scalars, wave, particles, i);
        if (mixture && particles_in_cell(particles, i) > 0)
            make_possible(mixture, scalar_row(scalars, scalars->values, i),
                          scalar_row(scalars, scalars->of_wave, i));
        for (size_t k = 0; k < width; k++)
            scalar_row(scalars, scalars->gains, i)[k] = 0;
        publish(scalars, wave, i);
    }
    halo_exchange(problem->halo, scalars->values, width * sizeof(double));
    halo_exchange(problem->halo, scalars->of_wave, width * sizeof(double));
    halo_exchange(problem->halo, scalars->views, width * sizeof(ScalarView));
    for (LocalIndex i = 0; i < owned; i++) {
        if (wave->roles[i] != ROLE_FLYING)
            fit_slopes(scalars, wave, i);
        if (mixture && wave->roles[i] == ROLE_WAVE)
            relax_flows(scalars, wave, i);
    }
    for (LocalIndex i = 0; i < owned; i++)
        look_ahead(scalars, wave, i);
    halo_exchange(problem->halo, scalars->views, width * sizeof(ScalarView));
}
