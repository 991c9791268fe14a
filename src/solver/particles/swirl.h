// Angular momentum about the axis. The wave has its azimuthal momentum at the radius R of the
// cell's centroid, and a particle at its own, R + y. So gas that changes from particle to wave, or
// back, changes the cell's azimuthal momentum by the excess m w y/R.
#pragma once

#include "solver/particles/transport.h"

// In mass units.
INLINE double swirl_excess(const Transport *transport, LocalIndex cell, Particle particle) {
    const float *of = particle.values;
    return of[PARTICLE_MASS] * (double)of[PARTICLE_W] * of[PARTICLE_Y] /
           transport->grid->cells[cell].centroid.y;
}

// Of a cell's first `count` particles, or of as many that are `listed`. Without swirl it is zero on
// average, and is left out.
INLINE double sum_swirl_excess(const Transport *transport, LocalIndex cell,
                               const ParticleSpan *span, const uint32_t *listed, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count && transport->options->swirls; i++)
        sum += swirl_excess(transport, cell, span_get(span, listed ? listed[i] : i));
    return sum;
}

// `excess` is that of the particles which become wave, less that of those made from it.
INLINE void book_swirl(Transport *transport, LocalIndex cell, double excess) {
    if (transport->options->swirls)
        book_particles(transport, cell, 1, (Conserved){.momentum.z = excess});
}
