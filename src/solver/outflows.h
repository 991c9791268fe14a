// What particles take out of a mixture's cell that keeps a wave, side by side.
//
// Particles drift from where they hold much of the gas to where they hold little, light species
// most, while the wave flows back as one gas. That would part the species of a gas at rest. So
// between two such cells, and at their open boundaries, the wave takes back whatever the particles
// have carried, and the scalars move by their own equation alone.
//
// With the species it takes back their enthalpy, but in a moving average. At once, one light
// particle could cost a cell more heat than it has, and would bias the heat flux.
#pragma once

#include "solver/problem.h"

// Of one side: the particles' mass in the first lane, and after that quad the sums of
// m (value - the cell's). In mass units.
INLINE Double4 *side_outflows(const Scalars *scalars, ptrdiff_t cell, int slot) {
    return scalars->outflows + (cell * scalars->sides + slot) * (scalars->quads + 1);
}

INLINE size_t outflow_bytes(const Scalars *scalars) {
    return (size_t)(scalars->sides * (scalars->quads + 1)) * sizeof(Double4);
}

// Flights come in an order that depends on the partition. So each term is rounded to a grain of
// 2^-26 of the cell's content, which makes the sums exact.
INLINE void add_outflow(const Scalars *scalars, const Problem *problem, const Cell *cells,
                        LocalIndex cell, int slot, double mass, const Double4 *excess) {
    const Scales *scales = &problem->clock->scales;
    double coarse =
        0x1p26 * cells[cell].state.density * problem->grid->cells[cell].volume / scales->mass_unit;
    Double4 *sums = side_outflows(scalars, cell, slot);
    sums[0][0] += (mass + coarse) - coarse;
    for (int q = 0; q < scalars->quads; q++) {
        Double4 own = quad_choose(scalars->is_fraction[q] > 0, quad_of(coarse),
                                  quad_of(coarse * scales->hottest_theta));
        sums[q + 1] += (excess[q] + own) - own;
    }
}
