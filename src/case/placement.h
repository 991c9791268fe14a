// From the mesh's coordinates to the case's.
#pragma once

#include "case/case.h"
#include "parallel/team.h"

// Scales the mesh to metres and, if it is axisymmetric, puts its axis on y = 0. Collective; `mesh`
// is this rank's slab, with its boundaries assigned.
bool place_mesh(Case *c, Team team, Mesh *mesh, Error *error);

// Metres to one unit of a file: the case's scale goes before the `unit` that the file states.
// Local.
double choose_scale(Case *c, double unit, bool speaks);
