// The length of edge that is wanted at each vertex.
#pragma once

#include "mesh/body/remesh.h"
#include "mesh/body/surface/guide.h"

// From how the normal turns between the triangles as they now are. As they near their sizes, that
// is the curvature at the scale of the new edges, in which the given facets do not show.
void sizes_estimate(Fabric *fabric, const Guide *guide, FacetSizes sizes);

// Lowers sizes until none grows faster than this from a neighbour's, and wakes those vertices.
void sizes_grade(Fabric *fabric, double growth);

void sizes_mark_bends(Fabric *fabric);
