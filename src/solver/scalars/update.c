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
    const Double4 *values = scalar_quads(scalars, scalars->values, cell);
    Double4 *gains = scalar_quads(scalars, scalars->gains, cell);
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Double4 *fluxes = scalar_quads(scalars, scalars->fluxes, side->face);
        double inward = (2.0 * side->is_right - 1) * wave->cells[cell].dt,
               mass = wave->fluxes[side->face].mass;
        for (int q = 0; q < scalars->quads; q++)
            gains[q] += inward * (fluxes[q] - mass * values[q]);
    }
}

// Every cell has the same memory, so the averages sum to 0 as the gains do.
static void add_late_enthalpy(Scalars *scalars, Wave *wave, LocalIndex cell, Counters *counters) {
    double gain = 0, *usual = &scalars->usual_enthalpy[cell];
    for (int slot = 0; slot < grid_face_count(wave->grid, cell); slot++) {
        const Side *side = &grid_sides(wave->grid, cell)[slot];
        gain += (2.0 * side->is_right - 1) * scalars->late_enthalpies[side->face];
    }
    *usual += least_renewal * (gain - *usual);
    *usual = fabs(*usual) > 1e-200 ? *usual : 0;
    const Cell *own = &wave->cells[cell];
    double most = greatest_late_heating * 1.5 * pressure_of(own->state) *
                  wave->grid->cells[cell].volume / own->dt;
    counters->repaired_states += fabs(*usual) > most;
    *usual = clamp(*usual, -most, most);
    wave->steps[cell].source.energy += *usual * wave->cells[cell].dt;
}

// A cell that all but empties divides the errors of its gains by very little.
static bool is_impossible(const Scalars *scalars, const Problem *problem, const Double4 *values) {
    Long4 found = {0};
    for (int q = 0; q < scalars->quads; q++) {
        Long4 is_fraction = scalars->is_fraction[q] > 0;
        found |=
            (is_fraction & (values[q] < least_fraction)) |
            (~is_fraction & (quad_abs(values[q]) > greatest_internal_energy * problem->lightness *
                                                       problem->clock->scales.hottest_theta));
    }
    return quad_any(found);
}

static void prefetch_cell(const Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    if (cell >= grid->owned)
        return;
    prefetch(&wave->cells[cell], sizeof(Cell));
    for (int k = 0; k < scalars->width; k++)
        __builtin_prefetch(&scalar_memories(scalars, cell)[k].source, 1);
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        LocalIndex face = grid_sides(grid, cell)[slot].face;
        prefetch(&wave->fluxes[face], sizeof(Conserved));
        prefetch(scalar_row(scalars, scalars->fluxes, face),
                 scalar_stride(scalars) * sizeof(double));
    }
}

void update_scalars(Scalars *scalars, Wave *wave, Drift *drifts, Counters *counters) {
    const Grid *grid = wave->grid;
    double memory = 1 / wave->options->criterion.ema_steps;
    for (LocalIndex i = 0; i < grid->owned && scalars->width > 0; i++) {
        prefetch_cell(scalars, wave, i + 2);
        const Cell *cell = &wave->cells[i];
        Double4 *values = scalar_quads(scalars, scalars->values, i), before[MAX_QUADS] = {0},
                *usual = scalar_quads(scalars, scalars->usual, i);
        if (scalars->sides > 0)
            add_late_enthalpy(scalars, wave, i, counters);
        Conserved w = conserved_add(cell->now.conserved, 1, step_change(wave, i));
        // A cell that empties keeps its values: what is left of its gains is rounding.
        if (!(w.mass > particle_rounding * cell->state.density))
            continue;
        add_wave_gains(scalars, wave, i);
        double per_mass = 1 / (w.mass * grid->cells[i].volume);
        for (int q = 0; q < scalars->quads; q++) {
            before[q] = values[q];
            values[q] += scalar_quads(scalars, scalars->gains, i)[q] * per_mass;
        }
        if (wave->options->mixture && is_impossible(scalars, wave->problem, values)) {
            memcpy(values, before, (size_t)scalars->quads * sizeof *values);
            counters->repaired_states++;
        }
        if (wave->options->mixture)
            exchange_energy(&(Exchanging){scalars, wave, drifts ? &drifts[i] : NULL, i}, w,
                            (const double *)before, counters);
        double weight =
            memory * w.mass / ((1 - memory) * greater(cell->ema.mass, 0) + memory * w.mass);
        for (int q = 0; q < scalars->quads; q++)
            usual[q] += weight * (values[q] - usual[q]);
    }
}
