// The cell fields that only a real gas has: its other temperatures and its mole fractions.
#pragma once

#include "output/dataset.h"
#include "solver/solver.h"

// Adds them, and their running means, for the owned cells and the ghosts of `halo`. Collective.
void real_fields_add(const Solver *solver, bool mean, Halo *halo, Dataset *dataset);
