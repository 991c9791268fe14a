// The stages of the carried scalars. They read the cells, the wave's fluxes and what particles have
// booked, and write the scalars of cells and particles. Without any scalars they do nothing.
#pragma once

#include "solver/particles/particles.h"

void scalars_create(Scalars *scalars, const Problem *problem);
void scalars_release(Scalars *scalars);
void scalars_start(Scalars *scalars, const Problem *problem, const Cell *cells);

// Before the particles fly: finds the wave's values. Collective.
void split_scalars(Scalars *scalars, const Problem *problem, const Cell *cells,
                   const Particles *particles);

// Before W is updated: adds what wave and particles have carried across the faces.
void update_scalars(Scalars *scalars, const Wave *wave);

// After that: the sources, over each cell's dt.
void relax_scalars(Scalars *scalars, const Problem *problem, const Cell *cells,
                   Particles *particles);
