// Refuses a run that the machine's memory cannot hold. Both functions are collective.
#pragma once

#include "case/case.h"

// Before anything is built from this rank's slab of the mesh.
bool fit_cells(const Case *c, Team team, const Mesh *mesh, Error *error);

// Before any particle is sampled.
bool fit_particles(const Case *c, const Solver *solver, Error *error);
