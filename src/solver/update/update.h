// The end of a step: the new W of each cell, if no cell would be left in an invalid state.
#pragma once

#include "solver/particles/particles.h"
#include "solver/update/divergence.h"

// The stage reads the wave's fluxes, and writes the rest.
typedef struct {
    const Problem *problem;
    const Wave *wave;
    Cell *cells;
    CellStep *steps; // the wave's: loans are added to their sources
    Particles *particles;
    Counters *counters;
} Update;

// Lends cells whose W is not physical what they lack. Collective.
void repair_cells(const Update *update);

// The first cell that has diverged, or that the step would leave not finite or, with
// stop_on_repair, not physical; or -1. Collective.
GlobalIndex first_invalid_cell(const Update *update, const Divergence *divergence);

// Collective.
void update_cells(const Update *update);

// What the step adds to an owned cell's W.
typedef struct {
    Conserved by_particles; // with the hoop stress of axisymmetric flow, and loans
    Conserved by_face[MAX_FACES], result;
} Budget;

Budget cell_budget(const Wave *wave, LocalIndex cell);
