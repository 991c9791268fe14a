// Only molecules that collide exchange energy or react, so the change falls to the wave: particles
// keep what they carry, unless the cell no longer has that much.
#include "solver/scalars/exchange.h"

#include "solver/real_gas.h"

// A particle gives up the same part of each column that is short. Mass that it loses so is wave.
static void draw_on_particles(const Exchanging *e, double density, const double *values) {
    const Problem *problem = e->wave->problem;
    uint32_t count = particles_in_cell(e->particles, e->cell);
    ParticleSpan span = particles_span(e->particles, e->cell);
    int internal = internal_columns(problem->options->mixture);
    double unit = problem->clock->scales.mass_unit / problem->grid->cells[e->cell].volume;
    float *mass = span.columns[PARTICLE_MASS], parts[MAX_SCALARS] = {0};
    bool is_short = false;
    for (int k = 0; k < span.side_width; k++) {
        double held, carried = unit * span_side_total(&span, k, count, &held),
                     whole = greater(density, unit * held) * greater(values[k], 0);
        parts[k] = carried > (1 + particle_rounding) * whole ? (float)(whole / carried) : 1;
        is_short |= parts[k] < 1;
    }
    double freed = 0;
    for (uint32_t i = 0; i < count && is_short; i++) {
        float left = 1;
        for (int k = internal; k < span.side_width; k++)
            left -= (1 - parts[k]) * span_side(&span, k)[i];
        left = fmaxf(left, (float)particle_rounding);
        for (int k = 0; k < span.side_width; k++)
            span_side(&span, k)[i] *= k < internal || left <= (float)particle_rounding
                                          ? (k < internal ? parts[k] : 1)
                                          : parts[k] / left;
        freed += mass[i] * (1 - left);
        mass[i] *= left;
    }
    e->wave->cells[e->cell].now.particle_density -= unit * freed;
}

void exchange_energy(const Exchanging *e, Conserved w, const double *before) {
    const Problem *problem = e->wave->problem;
    const Mixture *mixture = problem->options->mixture;
    const Cell *cell = &e->wave->cells[e->cell];
    CellGas *gas = &e->scalars->gases[e->cell];
    double *values = scalar_row(e->scalars, e->scalars->values, e->cell),
           theta = 2 * internal_energy(w) / (3 * w.mass), changed[MAX_SCALARS] = {0};
    Sample start = {cell->state.theta, makeup_of_row(mixture, before)},
           sample = {theta, makeup_of_row(mixture, values)};
    if (theta > 0 && internal_columns(mixture) > 0)
        mixture_advance(mixture, w.mass, cell->dt, &start,
                        is_steadily_noisy(problem, cell) ? &gas->usual : NULL, &sample);
    e->wave->steps[e->cell].source.energy +=
        1.5 * (sample.theta - theta) * w.mass * problem->grid->cells[e->cell].volume;
    gas->heating = (sample.theta - theta) / (greater(sample.theta, cell->state.theta) * cell->dt);
    makeup_to_row(mixture, &sample.makeup, changed);
    for (int k = 0; k < e->scalars->width; k++) {
        scalar_memories(e->scalars, e->cell)[k].source = (changed[k] - values[k]) / cell->dt;
        values[k] = changed[k];
    }
    // A leap must not take the exchange for a drift, so it is given the drift of all the energy.
    if (e->drift)
        e->drift->rates.energy +=
            w.mass / cell->dt *
            (stored_energy(mixture, &sample.makeup) - stored_energy(mixture, &start.makeup));
    if (particles_in_cell(e->particles, e->cell) > 0)
        draw_on_particles(e, w.mass, values);
}
