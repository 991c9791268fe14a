#pragma once

#include "case/case.h"

#include <jansson.h>

// What pipelines need to frame and scale a picture, as docs/catalyst.md describes it. Collective;
// the result belongs to the caller.
json_t *scene_describe(const Case *c, const Solver *solver, const char *output_folder);
