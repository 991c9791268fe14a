#pragma once

#include "mesh/mesh.h"
#include "parallel/team.h"

// Makes the faces of two boundaries each other's neighbours. One must be a translation of the
// other; if it is not, returns false on every rank, with a face that has no partner in `unmatched`.
// Collective; `mesh` is this rank's slab.
bool periodic_join(Team team, Mesh *mesh, int boundary, int partner, Vec3 *unmatched);
