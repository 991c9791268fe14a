// Relaxation and reactions in one cell of a real gas.
#pragma once

#include "solver/wave/wave.h"

typedef struct {
    Scalars *scalars;
    Wave *wave;
    LocalIndex cell;
} Exchanging;

// Transport has taken the cell's values from `before` to the present ones, and will take its W to
// this density and R T.
typedef struct {
    Double4 before[MAX_QUADS];
    double density, theta;
} Transported;

// What the internal modes and reactions give or take is added to the step's source.
void exchange_energy(const Exchanging *e, const Transported *transported, Counters *counters);
