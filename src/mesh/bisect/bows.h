// Moves the new points of a curved boundary onto it, and takes the layers over it along.
#pragma once

#include "mesh/bisect/edges.h"

// How far the middle of each edge moves, such that no piece of a cell folds. `turns` is as for
// split_cell(). The result belongs to the caller.
Vec3 *find_bows(const Edges *edges, const size_t *turns);
