// The case's `mesh.body`: its surface, and the meshes about it.
#pragma once

#include "adapt/metric.h"
#include "case/case.h"

// Reads and mends the surface, which then rank 0 holds. Collective.
bool load_body(Case *c, Team team, Error *error);

// On rank 0.
Flight case_flight(const Case *c);

// The mesh that a run with no `earlier` flow starts on, whole, and its fineness. On rank 0.
bool first_body_mesh(const Case *c, Mesh *mesh, double *fineness, Error *error);

// On rank 0.
bool body_mesh(const Case *c, double fineness, const FlowMap *earlier, Mesh *mesh, Error *error);
