// From the mesh's groups of faces to the case's boundaries.
#pragma once

#include "case/case.h"
#include "parallel/team.h"

// Gives each boundary face its boundary in place of its patch, and parts the cells on the two
// sides of a wall that lies inside the gas. Collective; `mesh` is this rank's slab.
bool assign_boundaries(Case *c, Team team, Mesh *mesh, Error *error);

static inline const Entry *boundary_entry(const Case *c, int boundary) {
    return entry_find(c->document, "boundaries")->children.items[boundary];
}
