// From a case to a solver at step 0.
#pragma once

#include "case/case.h"
#include "solver/solver.h"

// Gives each rank an equal slab. Collective; release `mesh` whether or not this succeeds.
bool load_mesh(const MeshSource *source, Team team, Mesh *mesh, Error *error);

// Collective. The case outlives the solver, which is to be released whether or not this succeeds.
bool case_setup(Case *c, Team team, Solver *solver, Error *error);
