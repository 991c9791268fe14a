// Joins a heap of facets along their edges.
#pragma once

#include "mesh/body/surface/tally.h"
#include "mesh/body/surface/triangle.h"

// Makes one of points that are the same, and drops the facets that are then twice there or have no
// area, and the points that none uses.
void stitch_exactly(Body *body, Tally *tally);

// Also drops slivers, and closes cracks and T-junctions. Only open edges move, so that a thin wall
// that is whole stays so. `size` is the body's diagonal, and `widest` a part of it.
void stitch_cracks(Body *body, double size, double widest, Tally *tally);
