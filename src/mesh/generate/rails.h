// The curves that lead from each point of a wall into the gas, and that layers of cells follow.
#pragma once

#include "mesh/body/body.h"

typedef struct {
    const Body *wall;
    MirrorAxis mirror;
    bool *on_mirror; // [points]
    int stations;
    double *heights; // [stations]: from 0 up
    Vec3 *places;    // [stations][points]
    double *reaches; // [points]: the height up to which a rail is of use; 0 if there is none
} Rails;

// Borrows the wall. No rail is higher than `reach`.
Rails rails_march(const Body *wall, MirrorAxis mirror, double reach);
void rails_release(Rails *rails);

// A height is the length along the rail, or somewhat less where it climbs out of a hollow.
Vec3 rail_place(const Rails *rails, size_t point, double height);
