// Refines a user's own mesh where the flow on it changes most from cell to cell.
#pragma once

#include "adapt/flow_map.h"

// To about this many cells. Release `finer` whether or not this succeeds.
bool refine_mesh(const FlowMap *map, size_t cells, Mesh *finer, Error *error);
