// The global cell order.
#pragma once

#include "mesh/mesh.h"

// The place along a Hilbert curve of a point of the unit square or cube.
uint64_t hilbert_key(Vec3 point, int dimension);

// Sorts cells, whose neighbours are not yet set, along that curve.
void order_cells(MeshCell *cells, size_t count, int dimension);
