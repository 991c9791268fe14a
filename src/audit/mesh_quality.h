// The sizes and shapes of the cells.
#pragma once

#include "audit/measure.h"

typedef struct {
    int64_t shape_counts[SHAPE_COUNT];
    double least_width, greatest_width; // m
    double aspect;                      // the greatest ratio of a cell's widths
    double skew;                        // the greatest non-orthogonality, degrees
    int64_t concave_cells, slivers, jumps;
    Peak concave; // the first such cell
    Peak sliver;  // the greatest aspect ratio of a tetrahedron or pyramid
    Peak jump;    // the greatest ratio of two neighbours' widths across their face
} MeshQuality;

// Collective.
MeshQuality mesh_quality(const Solver *solver);
