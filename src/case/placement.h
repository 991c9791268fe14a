// From the mesh's coordinates to the case's.
#pragma once

#include "case/case.h"
#include "parallel/team.h"

// Scales the mesh to metres and, if it is axisymmetric, puts its axis on y = 0. Collective; `mesh`
// is this rank's slab, with its boundaries assigned.
bool place_mesh(Case *c, Team team, Mesh *mesh, Error *error);
