#pragma once

#include "solver/solver.h"

enum { PLACED_PROBES = 3 };

// Chooses cells across the change of scale: where the particles carry the most stress, and the
// nearest calm gas on either side. `cells` holds the last choice, or -1, and keeps it while it is
// still good. Collective.
void place_probes(const Solver *solver, GlobalIndex cells[PLACED_PROBES]);

// Collective.
Vec3 cell_position(const Solver *solver, GlobalIndex cell);
