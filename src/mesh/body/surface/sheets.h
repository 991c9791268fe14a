// Facets with gas on both sides: sheets of no thickness, or solids with a large hole.
#pragma once

#include "mesh/body/surface/holes.h"

// Replaces each sheet with a thin solid, and refuses a large hole. `bared` is the hull's, and
// `size` the body's diagonal.
bool thicken_sheets(Body *body, const double *bared, const Openings *openings, double size,
                    Tally *tally, Error *error);
