// Fills the small holes of a stitched surface.
#pragma once

#include "mesh/body/surface/tally.h"
#include "mesh/body/surface/triangle.h"

// A loop of open edges that was left: a large hole, or the rim of a sheet.
typedef struct {
    Vec3 centre;
    double width, area;
    Vec3 beside; // the centroid of a facet at its edge
} Opening;

typedef ARRAY(Opening) Openings;

// The new facets come after the others, and may face either way.
Openings fill_holes(Body *body, Tally *tally);
