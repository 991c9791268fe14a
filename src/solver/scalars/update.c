// With M the cell's new mass, and m each mass that enters as wave or as a particle,
//
//   value += (sum of m (its value - value), and what diffuses in) / M
//
// which conserves the scalar, and leaves a uniform one uniform whatever the noise of M.
#include "solver/real_gas.h"
#include "solver/scalars/exchange.h"
#include "solver/scalars/scalars.h"

#include <string.h>

// Cells go through each stage in blocks, so that none waits for what the last stage has stored.
enum { BLOCK = 16 };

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
    *usual += (gain - *usual) * (1 / late_enthalpy_steps);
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
        found |= (is_fraction & (values[q] < least_fraction)) |
                 (~is_fraction &
                  (quad_abs(values[q]) > greatest_internal_energy * greatest_theta(problem)));
    }
    return quad_any(found);
}

// Particles do not carry off the rounding of the fractions' sum, and leaps would multiply it.
// Global steps conserve each element, so they leave it until it needs a repair. Returns how far
// from 1 the sum was.
static double restore_sum(const Scalars *scalars, const SolverOptions *options, Double4 *values) {
    double allowed = options->local_stepping ? particle_rounding : loose_sum;
    Double4 sums = {0};
    for (int q = 0; q < scalars->quads; q++)
        sums += scalars->is_fraction[q] * values[q];
    double sum = lane_sum(sums), error = fabs(sum - 1);
    for (int q = 0; q < scalars->quads && error > allowed; q++)
        values[q] *= 1 + scalars->is_fraction[q] * (1 / sum - 1);
    return error;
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

// Returns false if the cell empties. It then keeps its values: what is left of its gains is
// rounding.
static bool add_gains(Scalars *scalars, Wave *wave, LocalIndex cell, Transported *transported,
                      Counters *counters) {
    if (scalars->is_mixed)
        add_late_enthalpy(scalars, wave, cell, counters);
    Conserved w = conserved_add(wave->cells[cell].now.conserved, 1, step_change(wave, cell));
    if (!(w.mass > particle_rounding * wave->cells[cell].state.density))
        return false;
    transported->density = w.mass;
    transported->theta = 2 * internal_energy(w) / (3 * w.mass);
    add_wave_gains(scalars, wave, cell);
    Double4 *values = scalar_quads(scalars, scalars->values, cell);
    double per_mass = 1 / (w.mass * wave->grid->cells[cell].volume);
    for (int q = 0; q < scalars->quads; q++) {
        transported->before[q] = values[q];
        values[q] += scalar_quads(scalars, scalars->gains, cell)[q] * per_mass;
    }
    double error = scalars->is_mixed ? restore_sum(scalars, wave->options, values) : 0;
    bool is_lost = wave->options->mixture &&
                   (error > lost_sum || is_impossible(scalars, wave->problem, values));
    if (is_lost)
        memcpy(values, transported->before, (size_t)scalars->quads * sizeof *values);
    counters->repaired_states += is_lost || error > loose_sum;
    return true;
}

static void average_values(Scalars *scalars, const Wave *wave, LocalIndex cell,
                           const Transported *transported) {
    double memory = 1 / wave->options->criterion.ema_steps, density = transported->density,
           weight = memory * density /
                    ((1 - memory) * greater(wave->cells[cell].ema.mass, 0) + memory * density);
    Double4 *values = scalar_quads(scalars, scalars->values, cell),
            *usual = scalar_quads(scalars, scalars->usual, cell);
    for (int q = 0; q < scalars->quads; q++)
        usual[q] += weight * (values[q] - usual[q]);
    for (int q = 0; q < scalars->quads && scalars->drifts; q++)
        scalar_quads(scalars, scalars->drifts, cell)[q] +=
            (values[q] - transported->before[q]) * (1 / wave->cells[cell].dt);
}

void update_scalars(Scalars *scalars, Wave *wave, Counters *counters) {
    for (LocalIndex next = 0; next < wave->grid->owned && scalars->width > 0;) {
        LocalIndex cells[BLOCK];
        Transported transported[BLOCK];
        int count = 0;
        for (; count < BLOCK && next < wave->grid->owned; next++) {
            prefetch_cell(scalars, wave, next + 2);
            cells[count] = next;
            count += add_gains(scalars, wave, next, &transported[count], counters);
        }
        for (int i = 0; i < count && wave->options->mixture; i++)
            exchange_energy(&(Exchanging){scalars, wave, cells[i]}, &transported[i], counters);
        for (int i = 0; i < count; i++)
            average_values(scalars, wave, cells[i], &transported[i]);
    }
}
