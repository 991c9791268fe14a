// A body and its mirror plane.
#pragma once

#include "mesh/body/surface/triangle.h"

// If the facets are all on one side and reach the plane, adds their image and returns true, so that
// a half can be mended as a whole. Points within `reach` of the plane are then put on it.
bool complete_half(Body *body, MirrorAxis mirror, double reach);

// Keeps the positive side of a closed surface. Points within `reach` are first put on the plane.
void keep_half(Body *body, MirrorAxis mirror, double reach);

// How far a closed surface is from its image at most.
double measure_lopsidedness(const Body *body, MirrorAxis mirror);

static inline bool is_in_mirror(Corners c, MirrorAxis mirror) {
    return mirror != MIRROR_NONE && *coordinate(&c.at[0], mirror) == 0 &&
           *coordinate(&c.at[1], mirror) == 0 && *coordinate(&c.at[2], mirror) == 0;
}
