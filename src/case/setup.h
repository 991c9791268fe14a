// From a case to a solver at step 0.
#pragma once

#include "case/first_mesh.h"
#include "solver/solver.h"

// Gives each rank an equal slab. Collective; release `mesh` whether or not this succeeds.
bool load_mesh(const MeshSource *source, Team team, Mesh *mesh, Error *error);

// Collective. The case outlives the solver, which is to be released whether or not this succeeds.
bool case_setup(Case *c, Team team, Solver *solver, Error *error);

// Sets the solver up anew on the mesh that a checkpoint holds, if that was made for this case.
bool case_restore_mesh(Case *c, const char *checkpoint, Solver *solver, Error *error);

// Deals out a mesh that rank 0 has made, or its failure to, and gives it the case's boundaries.
bool new_mesh_share(Case *c, Team team, bool is_made, NewMesh *made, Error *error);

// Takes its cells. Release the solver whether or not this succeeds.
bool new_mesh_start(Case *c, Team team, NewMesh *made, Solver *solver, Error *error);
