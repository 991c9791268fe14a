// With M the cell's new mass, and m each mass that enters as wave or as a particle,
//
//   value += (sum of m (its value - value), and what diffuses in) / M
//
// which conserves the scalar, and leaves a uniform one uniform whatever the noise of M.
#include "solver/real_gas.h"
#include "solver/scalars/exchange.h"
#include "solver/scalars/scalars.h"

#include <string.h>

static void add_wave_gains(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    const double *values = scalar_row(scalars, scalars->values, cell);
    double *gains = scalar_row(scalars, scalars->gains, cell);
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const double *fluxes = scalar_row(scalars, scalars->fluxes, side->face);
        double inward = (side->is_right ? 1 : -1) * wave->cells[cell].dt,
               mass = wave->fluxes[side->face].mass;
        for (int k = 0; k < scalars->width; k++)
            gains[k] += inward * (fluxes[k] - mass * values[k]);
    }
}

// A cell that all but empties divides the errors of its gains by very little.
static bool is_impossible(const Problem *problem, const double *values, int width) {
    int internal = internal_columns(problem->options->mixture);
    bool impossible = false;
    for (int k = 0; k < width; k++)
        impossible |= k < internal ? fabs(values[k]) > greatest_internal_energy *
                                                           problem->clock->scales.hottest_theta
                                   : values[k] < least_fraction;
    return impossible;
}

void update_scalars(Scalars *scalars, Wave *wave, Particles *particles, Drift *drifts,
                    Counters *counters) {
    const Grid *grid = wave->grid;
    double memory = 1 / wave->options->criterion.ema_steps;
    for (LocalIndex i = 0; i < grid->owned && scalars->width > 0; i++) {
        const Cell *cell = &wave->cells[i];
        double *values = scalar_row(scalars, scalars->values, i), before[MAX_SCALARS],
               *usual = scalar_row(scalars, scalars->usual, i);
        Conserved w = conserved_add(cell->now.conserved, 1, step_change(wave, i));
        // A cell that empties keeps its values: what is left of its gains is rounding.
        if (!(w.mass > particle_rounding * cell->state.density))
            continue;
        add_wave_gains(scalars, wave, i);
        memcpy(before, values, (size_t)scalars->width * sizeof *values);
        double per_mass = 1 / (w.mass * grid->cells[i].volume);
        for (int k = 0; k < scalars->width; k++)
            values[k] += scalar_row(scalars, scalars->gains, i)[k] * per_mass;
        if (wave->options->mixture && is_impossible(wave->problem, values, scalars->width)) {
            memcpy(values, before, (size_t)scalars->width * sizeof *values);
            counters->repaired_states++;
        }
        if (wave->options->mixture)
            exchange_energy(&(Exchanging){scalars, wave, particles, drifts ? &drifts[i] : NULL, i},
                            w, before);
        double weight =
            memory * w.mass / ((1 - memory) * greater(cell->ema.mass, 0) + memory * w.mass);
        for (int k = 0; k < scalars->width; k++)
            usual[k] += weight * (values[k] - usual[k]);
    }
}
