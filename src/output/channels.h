// The three views of the solution: grid, particles and walls. Making one is collective.
#pragma once

#include "output/dataset.h"
#include "solver/solver.h"

// Creates a dataset of any cells, with one point for each node and no fields. Local.
void build_geometry(Dataset *dataset, const MeshCell *cells, size_t count);

// The owned cells and a layer of ghosts. `mean` takes the averages for the present values.
void grid_channel(const Solver *solver, bool mean, Dataset *dataset);

// At most `budget` particles, evenly spaced in the global order. Their weights stand for the rest.
void particle_channel(const Solver *solver, int64_t budget, Dataset *dataset);

// The wall faces, with their recent loads.
void wall_channel(const Solver *solver, Dataset *dataset);
