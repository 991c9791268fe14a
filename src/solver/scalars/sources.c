// d value/dt = rate (equilibrium - value), solved exactly over the step, and so stable however
// stiff. It is linear, so a cell and each of its particles take the same change and stay
// consistent.
#include "solver/scalars/scalars.h"

enum { BATCH = 64 };

static void relax_cell(double *value, Particles *particles, LocalIndex cell, int k,
                       Relaxation relaxation, double dt) {
    double fraction = -expm1(-relaxation.rate * dt);
    *value += fraction * (relaxation.equilibrium - *value);
    for (uint32_t i = 0; i < particles_in_cell(particles, cell); i++) {
        ParticleSpan span = particles_span(particles, cell);
        float *carried = span_scalar(&span, i, k);
        *carried += (float)(fraction * (relaxation.equilibrium - *carried));
    }
}

void relax_scalars(Scalars *scalars, const Problem *problem, const Cell *cells,
                   Particles *particles) {
    LocalIndex owned = problem->grid->owned;
    for (int k = 0; k < scalars->width; k++) {
        const Scalar *scalar = &problem->options->scalars[k];
        for (LocalIndex first = 0; first < owned && scalar->relaxation; first += BATCH) {
            int count = owned - first < BATCH ? owned - first : BATCH;
            Primitive states[BATCH];
            Relaxation relaxations[BATCH];
            for (int i = 0; i < count; i++)
                states[i] = cells[first + i].state;
            scalar->relaxation(&problem->options->gas, states, count, relaxations);
            for (int i = 0; i < count; i++)
                relax_cell(&scalar_row(scalars, scalars->values, first + i)[k], particles,
                           first + i, k, relaxations[i], cells[first + i].dt);
        }
    }
}
