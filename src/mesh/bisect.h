// Refines a mesh of any shapes by halving edges, and keeps it conforming. A halved edge takes with
// it those opposite in quadrilaterals, so layers stay layers.
#pragma once

#include "base/error.h"
#include "mesh/mesh.h"

// How much the edge between two corners of a cell needs halving; 0 if it does not.
typedef double EdgeNeed(const void *context, size_t cell, int from, int to);

// Halves the edges of greatest need, each at most once, until there are about `cells` or no edge
// has any. `mesh` is whole, and its negative neighbours are patches; a wall of no thickness is two
// such faces with the same nodes. `finer` gets its groups and patches. New points on a boundary
// follow its curve, where that is smooth and the cells there allow it. Release `finer` whether or
// not this succeeds.
//
// Edges that must be halved together rank by the root mean square of their needs. The two sides of
// a periodic pair are refined apart, and need not match afterwards.
bool mesh_bisect(const Mesh *mesh, EdgeNeed *need, const void *context, size_t cells, Mesh *finer,
                 Error *error);
