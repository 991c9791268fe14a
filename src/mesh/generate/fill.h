// Fills the rest of the domain with triangles or tetrahedra, by Gmsh.
#pragma once

#include "mesh/body/body.h"
#include "mesh/elements.h"

typedef struct {
    Box domain; // with a mirror, one of its sides is that plane
    MirrorAxis mirror;
    Box detail; // the sizes are sampled finely here, and ever more coarsely about it
    double (*size_at)(const void *context, Vec3 place); // of an edge
    const void *context;
} Surroundings;

// The cells meet the wall's facets with their corners at the nodes `tops`. The nodes of `elements`
// are numbered from 0 in order, and stay so. `name` is for messages.
bool fill_domain(const char *name, const Body *wall, const GlobalIndex *tops,
                 const Surroundings *surroundings, Elements *elements, Error *error);
