// Finds the end of the transient, and when the loads are known well enough. Collective.
#pragma once

#include "solver/solver.h"

// Call after every step. Keeps dropping the averages until they no longer drift by `tolerance`, a
// relative error.
void convergence_watch(Solver *solver, double tolerance);

// True if the transient is over, and the drag and heat of every wall are known to `tolerance` with
// 95% confidence.
bool convergence_reached(const Solver *solver, double tolerance);
