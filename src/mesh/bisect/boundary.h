// Estimates the smooth boundary that a mesh's faces were laid on.
#pragma once

#include "mesh/bisect/edges.h"

typedef struct {
    Vec3 bow;    // from the middle of the edge to that boundary; exactly 0 where it is flat
    Vec3 normal; // of the boundary; 0 inside the gas
    bool sharp;  // the edge is where two sides of the boundary meet, and has no one normal
} EdgeCurve;

// One for each edge. The result belongs to the caller.
EdgeCurve *boundary_curves(const Edges *edges);
