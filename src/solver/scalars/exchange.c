#include "solver/scalars/exchange.h"

#include "solver/real_gas.h"

void exchange_energy(const Exchanging *e, Conserved w, const double *before, Counters *counters) {
    const Problem *problem = e->wave->problem;
    const Mixture *mixture = problem->options->mixture;
    const Cell *cell = &e->wave->cells[e->cell];
    CellGas *gas = &e->scalars->gases[e->cell];
    double *values = scalar_row(e->scalars, e->scalars->values, e->cell),
           theta = 2 * internal_energy(w) / (3 * w.mass), changed[MAX_SCALARS] = {0};
    Sample start = {cell->state.theta, makeup_of_row(mixture, before)},
           sample = {theta, makeup_of_row(mixture, values)};
    if (theta > 0 && internal_columns(mixture) > 0 &&
        !mixture_advance(mixture, w.mass, cell->dt, &start,
                         is_steadily_noisy(problem, cell) ? &gas->usual : NULL, &sample))
        counters->repaired_states++;
    e->wave->steps[e->cell].source.energy +=
        1.5 * (sample.theta - theta) * w.mass * problem->grid->cells[e->cell].volume;
    gas->heating = (sample.theta - theta) / (greater(sample.theta, cell->state.theta) * cell->dt);
    makeup_to_row(mixture, &sample.makeup, changed);
    double per_time = 1 / cell->dt;
    for (int k = 0; k < e->scalars->width; k++) {
        scalar_memories(e->scalars, e->cell)[k].source = (changed[k] - values[k]) * per_time;
        values[k] = changed[k];
    }
    // A leap must not take the exchange for a drift, so it is given the drift of all the energy.
    if (e->drift)
        e->drift->rates.energy +=
            w.mass / cell->dt *
            (stored_energy(mixture, &sample.makeup) - stored_energy(mixture, &start.makeup));
}
