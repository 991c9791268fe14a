// What the files of the particles' stage share.
#pragma once

#include "solver/particles/particles.h"
#include "solver/particles/transit.h"
#include "solver/wave/wave.h"

struct Transport {
    const Problem *problem;
    const Grid *grid;             // the problem's, and
    const SolverOptions *options; // likewise
    const Wave *wave;
    Cell *cells;
    CellStep *steps;
    Particles *particles;
    Scalars *scalars;
    Counters *counters;
    Exchange *boundary_impacts; // [boundary faces]
    double nonfinite_probe;
    Transit transit;
};

// Turns what enters the cell as wave into particles, whose origins count from `first_index`.
void emit_inflow(Transport *transport, LocalIndex cell, uint32_t first_index);

// Adds particles' mass, momentum and energy, in mass units, to a cell, or with `sign` -1 takes
// them.
INLINE void book_particles(Transport *transport, LocalIndex cell, double sign, Conserved total) {
    CellStep *step = &transport->steps[cell];
    step->source =
        conserved_add(step->source, sign * transport->problem->clock->scales.mass_unit, total);
    transport->nonfinite_probe += conserved_sum(step->source);
}

// Adds what a particle gave to a boundary face, in mass units.
static inline void book_impact(Transport *transport, LocalIndex face, Exchange given) {
    Exchange *sum = &transport->boundary_impacts[face - transport->grid->inner_faces];
    double unit = transport->problem->clock->scales.mass_unit;
    *sum =
        (Exchange){conserved_add(sum->net, unit, given.net), sum->incident + unit * given.incident};
}

// As book_particles(), for the scalars that one particle carries. `mass` is negative if it leaves.
static inline void book_scalars(Transport *transport, LocalIndex cell, double mass,
                                const float *carried) {
    const Scalars *scalars = transport->scalars;
    const double *own = scalar_row(scalars, scalars->values, cell);
    double *gains = scalar_row(scalars, scalars->gains, cell);
    double kilograms = mass * transport->problem->clock->scales.mass_unit;
    for (int k = 0; k < scalars->width; k++)
        gains[k] += kilograms * (carried[k] - own[k]);
}
