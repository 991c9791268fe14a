// Chooses the bands to halve, and their order.
#pragma once

#include "mesh/bisect/edges.h"

// From the need of each edge, gives `turns` as split_cell() takes them, which belong to the caller.
size_t *choose_bands(const Edges *edges, const double *needs, size_t cells);
