// What crosses a face of a real gas besides what its mass flux carries: the part of the diffusion
// that particles do not do. In a mixture that is all of it: see outflows.h.
#pragma once

#include "solver/outflows.h"
#include "solver/wave/wave.h"

// From left to right, per unit time.
typedef struct {
    // The wave carries scalars for this besides its own mass flux: the particles that are taken
    // back, less what is in `of` already.
    double mass;
    Double4 of[MAX_QUADS];
} Flows;

// Also adds to the face's flux of energy, and sets its row of `late_enthalpies`.
void find_flows(const Scalars *scalars, Wave *wave, LocalIndex index, Flows *flows);
