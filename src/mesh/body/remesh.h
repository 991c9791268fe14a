// Covers a mended body with new facets of good shape. Its sharp edges, and the borders of its parts
// and on the mirror plane, stay edges of the new facets.
#pragma once

#include "mesh/body/body.h"

// Lengths of edges, in the points' unit.
typedef struct {
    double largest, smallest;
    double turn;   // rad: the angle that the normal may turn by along one edge, down to `smallest`
    double sharp;  // the length at sharp edges
    double growth; // the most that the length changes by, for each unit of distance
} FacetSizes;

// The result is a mended body too, with the same parts, and the same for the same input. Release it
// whether or not this succeeds.
bool surface_remesh(const char *name, const Body *body, MirrorAxis mirror, FacetSizes sizes,
                    Body *remeshed, Error *error);
void outline_remesh(const Body *body, MirrorAxis mirror, FacetSizes sizes, Body *remeshed);
