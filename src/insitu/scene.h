#pragma once

#include "solver/solver.h"

// What pipelines need to frame and scale a picture, as the JSON text that docs/catalyst.md
// describes. Collective; the result belongs to the caller.
char *scene_describe(const Solver *solver, const char *output_folder);
