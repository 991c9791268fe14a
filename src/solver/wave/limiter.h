// Venkatakrishnan's limiter, in a form that needs no length scale and does not depend on how the
// mesh is turned.
#pragma once

#include "solver/wave/wave.h"

// Changes below these fractions of the cell's pressure or temperature, and of sqrt(R T), pass.
typedef struct {
    double scalars, velocity;
} Smoothness;

// A cell in each lane. One with fewer faces has zeros in the slots that are left.
typedef struct {
    int faces;
    COLUMNS(Variables, own);
    COLUMNS(Smoothness, smooth);
    // For each slot: the way to the face, and how much the neighbour differs from the cell.
    Column reaches[MAX_FACES][3], differences[MAX_FACES][VARIABLES];
} Stencils;

// Completes the columns of a Fit, which have its slopes. `shocks` gets how much each cell looks
// like one, from 0 to 1.
void limit_slopes(Stencils *restrict stencils, Column *restrict fits, double *restrict shocks);
