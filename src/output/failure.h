#pragma once

#include "solver/solver.h"

// After a step that failed: writes last_good.pvtu and failure.vtu, and puts the step, cell,
// position and neighbours in `error`. Collective.
void failure_explain(Solver *solver, const char *folder, Error *error);
