// What the files of the particles' stage share.
#pragma once

#include "solver/outflows.h"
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

// Sums of m (value - the cell's) over particles that enter or leave a cell, in mass units.
typedef struct {
    Double4 own[MAX_QUADS], sums[MAX_QUADS];
    int quads;
} ScalarTally;

INLINE ScalarTally scalar_tally(const Transport *transport, LocalIndex cell) {
    const Scalars *scalars = transport->scalars;
    ScalarTally tally = {.quads = scalars->quads};
#pragma GCC unroll 3
    for (int q = 0; q < MAX_QUADS; q++)
        if (q < tally.quads)
            tally.own[q] = scalar_quads(scalars, scalars->values, cell)[q];
    return tally;
}

INLINE void add_excess(const ScalarTally *tally, double mass, const Float4 *carried,
                       Double4 *sums) {
#pragma GCC unroll 3
    for (int q = 0; q < MAX_QUADS; q++)
        if (q < tally->quads)
            sums[q] += mass * (quad_widen(carried[q]) - tally->own[q]);
}

// `mass` is negative if the particle leaves.
INLINE void scalar_tally_add(ScalarTally *tally, double mass, const Float4 *carried) {
    add_excess(tally, mass, carried, tally->sums);
}

INLINE void book_scalars(Transport *transport, LocalIndex cell, const ScalarTally *tally) {
    Double4 *gains = scalar_quads(transport->scalars, transport->scalars->gains, cell);
#pragma GCC unroll 3
    for (int q = 0; q < MAX_QUADS; q++)
        if (q < tally->quads)
            gains[q] += transport->problem->clock->scales.mass_unit * tally->sums[q];
}

// Gives a flight its scalars, and books them out of its cell.
INLINE void send_scalars(Transport *transport, const Flight *flight, const Float4 *carried) {
    ScalarTally tally = scalar_tally(transport, flight->now.cell);
    scalar_tally_add(&tally, -flight->now.particle.values[PARTICLE_MASS], carried);
    book_scalars(transport, flight->now.cell, &tally);
    copy_row(flight_side(&transport->transit, flight), carried, tally.quads);
}

// A flight leaves the cell that it is in through a side, or with `sign` -1 has just entered there.
INLINE void tally_outflow(Transport *transport, const Flight *flight, int slot, double sign) {
    if (!tallies_outflows(transport->scalars, transport->wave, flight->now.cell))
        return;
    double mass = sign * flight->now.particle.values[PARTICLE_MASS];
    ScalarTally tally = scalar_tally(transport, flight->now.cell);
    scalar_tally_add(&tally, mass, flight_side(&transport->transit, flight));
    add_outflow(transport->scalars, transport->problem, transport->cells, flight->now.cell, slot,
                mass, tally.sums);
}
