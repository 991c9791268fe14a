// The part of a heap of facets that the gas outside can reach. That unites solids, undoes
// self-crossings, drops what is inside and settles which way each facet faces, all at once.
#pragma once

#include "mesh/body/surface/tally.h"
#include "mesh/body/surface/triangle.h"

typedef struct {
    Body body;     // the pieces with gas on one side, which they face
    double *bared; // by given facet: its area that has gas on both sides
} Hull;

// The facets are stitched exactly. Sets the tally's crossings, hidden and flipped, in which facets
// from `counted` on do not count. Release the hull whether or not this succeeds.
bool hull_find(const Body *body, size_t counted, Hull *hull, Tally *tally, Error *error);
void hull_release(Hull *hull);
