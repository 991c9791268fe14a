// From a body to a mesh of the gas about it, whole, on one process.
#pragma once

#include "mesh/body/remesh.h"
#include "mesh/generate/fill.h"
#include "mesh/generate/layers.h"

// The boundaries that are not the body's.
#define OUTER_NAME "outer"
#define MIRROR_NAME "mirror"
#define AXIS_NAME "axis"

typedef struct {
    const char *name; // for messages
    const Body *body; // mended; the names of its parts become those of the boundaries
    bool axisymmetric;
    FacetSizes facets;
    double reach; // of the layers
    // Fills in a column for each rail. Its context is that of the surroundings.
    Layering (*plan_layers)(const void *context, const Rails *rails, Column *columns);
    Surroundings surroundings;
} Blueprint;

// Release `mesh` whether or not this succeeds.
bool mesh_generate(const Blueprint *blueprint, Mesh *mesh, Error *error);
