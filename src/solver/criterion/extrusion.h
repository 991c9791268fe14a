#pragma once

#include "solver/problem.h"

// A 3D cell between two parallel mirrors, or joined to itself, stands for a planar one. This is the
// way across it from one to the other; zero for other cells.
static inline Vec3 extrusion(const Problem *problem, LocalIndex cell) {
    const Grid *grid = problem->grid;
    const Side *sides = grid_sides(grid, cell), *ends[MAX_FACES];
    int count = 0;
    for (int slot = 0; slot < grid_face_count(grid, cell) && grid->dimension == 3; slot++) {
        LocalIndex other = sides[slot].neighbor;
        if (other != cell && (other >= 0 || !boundary_is_mirror(boundary_at(problem, other))))
            continue;
        for (int i = 0; i < count; i++)
            if (dot(side_normal(grid, ends[i]), side_normal(grid, &sides[slot])) < -0.999999)
                return subtract(side_reach(grid, ends[i]), side_reach(grid, &sides[slot]));
        ends[count++] = &sides[slot];
    }
    return (Vec3){0};
}
