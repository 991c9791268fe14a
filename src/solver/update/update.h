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
    Drift *drifts; // null without the accelerator
    Scalars *scalars;
} Update;

// Lends cells whose W is not physical what they lack. Collective.
void repair_cells(const Update *update);

// The first cell that has diverged, or that the step would leave not finite or, with
// stop_on_repair, not physical; or -1. Collective.
GlobalIndex first_invalid_cell(const Update *update, const Divergence *divergence);

// Collective.
void update_cells(const Update *update);

// Local steps conserve flux, not mass, so a closed vessel would settle with the wrong amount of
// gas. This scales it to its first. Collective.
void restore_mass(const Update *update);

// What wave and particles together gave to each wall and open face, per unit time.
void find_exchanges(const Wave *wave, const Scalars *scalars, const Exchange *impacts,
                    Exchange *exchanges);

// Some boundaries respond to the gas: walls whose temperature is not given, and inlets. What they
// remember is in the rows of their faces, and is shown to the other stages as problem->given.
typedef struct {
    const Problem *problem;
    const Cell *cells;
    WallFace *walls;
    Opening *openings;
} Responses;

// Shows what the rows hold. Those that hold nothing start from their cells' states. Local.
void resume_responses(const Responses *responses);

// Collective.
void advance_responses(const Responses *responses, const Wave *wave, const Exchange *exchanges);

// What the step adds to an owned cell's W.
typedef struct {
    Conserved by_particles; // with the hoop stress of axisymmetric flow, and loans
    Conserved by_face[MAX_FACES], result;
} Budget;

Budget cell_budget(const Wave *wave, LocalIndex cell);
