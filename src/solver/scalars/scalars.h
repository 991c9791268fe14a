// The stages of the carried scalars. They read the cells, the wave's fluxes and what particles have
// booked, and write the scalars of cells and particles. Those of a real gas also add to the cells'
// energy. Without any scalars they do nothing.
#pragma once

#include "solver/particles/particles.h"
#include "solver/wave/wave.h"

// ---- arrays.c

// Gives the problem its cells' gases.
void scalars_create(Scalars *scalars, Problem *problem);
void scalars_release(Scalars *scalars);

// `makeups` are those of a real gas, for each owned cell.
void scalars_start(Scalars *scalars, const Problem *problem, const Cell *cells,
                   const Makeup *makeups);

// The cell's values with little noise: their moving average among the particles of a steady run.
const double *usual_values(const Scalars *scalars, const Problem *problem, const Cell *cells,
                           LocalIndex cell);

// ---- properties.c: first in a step, the transport properties of a real gas in each cell.
void review_gases(Scalars *scalars, const Problem *problem, const Cell *cells, bool thoroughly);

// ---- slopes.c: before the particles fly, the wave's values and their slopes. Collective.
void split_scalars(Scalars *scalars, const Wave *wave, Particles *particles);

// ---- fluxes.c: once the particles have settled, the wave's fluxes of the scalars. Collective.
void compute_scalar_fluxes(Scalars *scalars, Wave *wave);

// ---- update.c: before W is updated, adds what wave and particles have carried across the faces,
// and what a real gas makes of that.
void update_scalars(Scalars *scalars, Wave *wave, Counters *counters);

// ---- sources.c: after that, the sources of other scalars, over each cell's dt.
void relax_scalars(Scalars *scalars, const Problem *problem, const Cell *cells,
                   Particles *particles);

// ---- vessel.c: local steps conserve flux, so a closed vessel would settle with the wrong amount
// of each species. Both are collective.

// Notes the mass and the fractions that it has now.
void note_contents(const Scalars *scalars, const Problem *problem, const Cell *cells,
                   Scales *scales);

// Scales the fractions toward their elements.
void restore_contents(Scalars *scalars, const Problem *problem, const Cell *cells);
