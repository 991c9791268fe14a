// Decides which cells take particles. It reads the cells' moving averages, and writes their Knudsen
// numbers, eta and sampling factor.
#pragma once

#include "solver/problem.h"

// Sets each cell's source_distance, and returns the size of the flow: see CellScales. A `developed`
// flow is smooth, however its cells differ. Collective.
double find_source_distances(const Problem *problem, Cell *cells, bool developed);

// `ema` is room for the moving averages of all cells, ghosts too. Collective.
void update_knudsen_numbers(const Problem *problem, Cell *cells, Primitive *ema);

// Sets eta and the sampling factor from Kn_L, at once or by one step of the moving average.
void start_switch(const Problem *problem, Cell *cell);
void advance_switch(const Problem *problem, Cell *cell);

// Sets the area and width of the boundaries that join a vessel. Collective.
void measure_openings(const Problem *problem, Boundary *boundaries);
