// Moves a run to its next mesh.
#pragma once

#include "case/case.h"

typedef enum { REMESH_DONE, REMESH_NO_MESH, REMESH_FAILED } Remeshing;

// To a mesh that is finer by this factor. If there is NO_MESH, the solver is as it was, and `error`
// says why. Collective.
Remeshing case_remesh(Case *c, Solver *solver, double factor, Error *error);
