// The flow of one run as the starting state of another, on any mesh. Both functions are collective.
#pragma once

#include "base/warnings.h"
#include "parallel/archive.h"
#include "solver/solver.h"

// Adds the group `flow` to a checkpoint: the averaged state at each centroid, the size of
// each cell, and the planes of symmetry.
void earlier_run_write(Archive *archive, const Solver *solver);

// Gives each owned cell the state at the nearest centroid of a checkpoint's mesh or its mirror
// images. Warns of cells that lie outside them. A real gas gets its `makeups` too, or from another
// gas that of the free stream or of the first opening, in equilibrium.
bool earlier_run_read(const char *path, const Solver *solver, Primitive *states, Makeup *makeups,
                      Warnings *warnings, Error *error);
