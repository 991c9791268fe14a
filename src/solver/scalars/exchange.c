#include "solver/scalars/exchange.h"

#include "solver/real_gas.h"

INLINE void note_change(const Exchanging *e, int column, double value, double per_time) {
    double *own = &scalar_row(e->scalars, e->scalars->values, e->cell)[column];
    scalar_memories(e->scalars, e->cell)[column].source = (value - *own) * per_time;
    *own = value;
}

void exchange_energy(const Exchanging *e, const Transported *transported, Counters *counters) {
    const Problem *problem = e->wave->problem;
    const Mixture *mixture = problem->options->mixture;
    const Cell *cell = &e->wave->cells[e->cell];
    CellGas *gas = &e->scalars->gases[e->cell];
    double density = transported->density, theta = transported->theta, per_time = 1 / cell->dt;
    Sample start, sample;
    start.theta = cell->state.theta;
    sample.theta = theta;
    read_makeup(mixture, (const double *)transported->before, &start.makeup);
    read_makeup(mixture, scalar_row(e->scalars, e->scalars->values, e->cell), &sample.makeup);
    int internal = internal_columns(mixture);
    // The copies of one particle never meet, and could not be given any heat.
    bool collides = theta > greatest_cooling * problem->clock->scales.coldest_theta;
    if (collides && internal > 0) {
        counters->repaired_states +=
            !mixture_advance(mixture, density, cell->dt, &start,
                             is_steadily_noisy(problem, cell) ? &gas->usual : NULL, &sample);
    }
    e->wave->steps[e->cell].source.energy +=
        1.5 * (sample.theta - theta) * density * problem->grid->cells[e->cell].volume;
    gas->heating = (sample.theta - theta) * per_time / greater(sample.theta, cell->state.theta);
    if (internal > 0) {
        note_change(e, 0, sample.makeup.rotation, per_time);
        note_change(e, 1, sample.makeup.vibration, per_time);
    }
    for (int s = 0; s < fraction_columns(mixture); s++)
        note_change(e, internal + s, sample.makeup.fractions[s], per_time);
}
