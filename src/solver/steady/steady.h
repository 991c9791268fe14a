// The steady accelerator.
#pragma once

#include "linear/multigrid.h"
#include "solver/update/update.h"

typedef struct {
    const Domain *domain;
    Clock *clock;
    Multigrid multigrid; // empty until the first leap
} Accelerator;

void accelerator_release(Accelerator *accelerator);

static inline Multigrid *accelerator_levels(Accelerator *accelerator) {
    if (accelerator->multigrid.count == 0)
        multigrid_create(&accelerator->multigrid, accelerator->domain);
    return &accelerator->multigrid;
}

// If the cells hold a supersonic stream that has yet to meet its body, replaces their states by a
// rough flow about it, and returns true.
bool head_start(Accelerator *accelerator, const Problem *problem, Cell *cells);

void accelerate(Accelerator *accelerator, const Update *update, const Responses *responses);
