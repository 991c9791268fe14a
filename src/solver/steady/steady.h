// The steady accelerator. Local steps soon settle what is a few cells wide, and are slow for all
// that is wider. So after each cycle of steps, the slow part is solved for from the steps' own mean
// residual, and the gas leaps there. Where that residual vanishes there is no leap: the steady
// state is that of the steps alone. All functions are collective.
#pragma once

#include "linear/multigrid.h"
#include "solver/update/update.h"

typedef struct {
    const Domain *domain;
    Clock *clock;        // the problem's: its `cycle` is written
    Multigrid multigrid; // empty until it is first needed
} Accelerator;

static inline Multigrid *accelerator_levels(Accelerator *accelerator) {
    if (accelerator->multigrid.count == 0)
        multigrid_create(&accelerator->multigrid, accelerator->domain);
    return &accelerator->multigrid;
}

// If the cells hold a supersonic stream that has yet to meet its body, replaces their states by a
// rough flow about it, and returns true.
bool head_start(Accelerator *accelerator, const Problem *problem, Cell *cells);

// After each step. If that ends a cycle, it reads and clears the drifts, and moves the cells'
// states and makeups, their moving averages, their particles and the boundaries that respond to
// them.
void accelerate(Accelerator *accelerator, const Update *update, const Responses *responses);

// Straight after a step, sets each cell's allotment of particles, by how much its noise adds to
// that of drag and heat. `even` is the N_ref that would serve if all cells had the same.
void allot_particles(Accelerator *accelerator, const Wave *wave, Cell *cells, double even);
