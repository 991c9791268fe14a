// The averaged loads of each wall face. Both functions are collective.
#pragma once

#include "solver/solver.h"

typedef struct {
    int64_t boundary;
    Vec3 center;
    double area;
    WallValues mean, error;
} WallRow;

// All faces, on rank 0. The result belongs to the caller.
WallRow *wall_rows(const Solver *solver, size_t *count);

// Writes walls/NAME.csv for every wall.
bool wall_tables_write(const Solver *solver, const char *folder, Error *error);
