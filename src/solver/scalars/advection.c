// A scalar goes with the mass: that of the wave's net flux, upwind and at first order, and that of
// each particle. With M the cell's new mass and m each mass that enters,
//
//   value += sum of m (its value - value) / M
//
// which conserves the scalar, and leaves a uniform one uniform whatever the noise of M.
#include "solver/scalars/scalars.h"
#include "solver/wave/wave.h"

void scalars_create(Scalars *scalars, const Problem *problem) {
    const SolverOptions *options = problem->options;
    size_t width = (size_t)options->scalar_count, owned = (size_t)problem->grid->owned;
    *scalars = (Scalars){.width = options->scalar_count,
                         .values = NEW(double, owned *width),
                         .of_wave = NEW(double, (size_t)problem->grid->total *width),
                         .entering = NEW(double, (size_t)options->boundary_count *width),
                         .gains = NEW(double, owned *width)};
    for (int b = 0; b < options->boundary_count; b++)
        for (int k = 0; k < scalars->width && boundary_is_open(&options->boundaries[b]); k++)
            scalar_row(scalars, scalars->entering, b)[k] =
                options->scalars[k].entering(&options->boundaries[b]);
}

void scalars_release(Scalars *scalars) {
    free(scalars->values);
    free(scalars->of_wave);
    free(scalars->entering);
    free(scalars->gains);
}

void scalars_start(Scalars *scalars, const Problem *problem, const Cell *cells) {
    for (int k = 0; k < scalars->width; k++)
        for (LocalIndex i = 0; i < problem->grid->owned; i++)
            scalar_row(scalars, scalars->values, i)[k] = problem->options->scalars[k].initial(
                problem->grid->cells[i].centroid, cells[i].state);
}

// The value of the gas that is left when the cell's particles are taken from it. `mass` is in mass
// units.
static double wave_value(const Particles *particles, LocalIndex cell, int k, double mass,
                         double value) {
    uint32_t count = particles_in_cell(particles, cell);
    if (count == 0)
        return value;
    ParticleSpan span = particles_span(particles, cell);
    double held, carried = span_side_total(&span, k, count, &held);
    return mass - held > least_resolved_wave * fabs(mass) ? (mass * value - carried) / (mass - held)
                                                          : value;
}

void split_scalars(Scalars *scalars, const Problem *problem, const Cell *cells,
                   const Particles *particles) {
    if (scalars->width == 0)
        return;
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        double mass = cells[i].now.conserved.mass * problem->grid->cells[i].volume /
                      problem->clock->scales.mass_unit;
        for (int k = 0; k < scalars->width; k++) {
            scalar_row(scalars, scalars->of_wave, i)[k] =
                wave_value(particles, i, k, mass, scalar_row(scalars, scalars->values, i)[k]);
            scalar_row(scalars, scalars->gains, i)[k] = 0;
        }
    }
    halo_exchange(problem->halo, scalars->of_wave, (size_t)scalars->width * sizeof(double));
}

void update_scalars(Scalars *scalars, const Wave *wave) {
    const Grid *grid = wave->grid;
    for (LocalIndex i = 0; i < grid->owned && scalars->width > 0; i++) {
        const Cell *cell = &wave->cells[i];
        double *values = scalar_row(scalars, scalars->values, i),
               *gains = scalar_row(scalars, scalars->gains, i);
        for (int slot = 0; slot < grid_face_count(grid, i); slot++) {
            const Side *side = &grid_sides(grid, i)[slot];
            double entering = -cell->dt * side_outflow(wave, i, side).mass;
            const double *upwind = entering > 0 ? scalars_beyond(wave->problem, scalars, i, side)
                                                : scalar_row(scalars, scalars->of_wave, i);
            for (int k = 0; k < scalars->width; k++)
                gains[k] += entering * (upwind[k] - values[k]);
        }
        // A cell that empties keeps its values: what is left of its gains is rounding.
        double density = cell->now.conserved.mass + step_change(wave, i).mass;
        for (int k = 0; k < scalars->width && density > particle_rounding * cell->state.density;
             k++)
            values[k] += gains[k] / (density * grid->cells[i].volume);
    }
}
