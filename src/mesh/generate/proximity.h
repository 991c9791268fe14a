// What lies near a body's facets, when their corners are at `points`.
#pragma once

#include "mesh/body/body.h"
#include "mesh/box_tree.h"

typedef struct {
    const Body *body;
    const Vec3 *points;
    BoxTree tree;
} Proximity;

// Borrows both.
Proximity proximity_create(const Body *body, const Vec3 *points);
void proximity_release(Proximity *proximity);

// The nearest point on any facet. `facet`, if not null, gets which.
Vec3 proximity_foot(const Proximity *proximity, Vec3 point, size_t *facet);

// Whether a segment passes through a facet that has neither of these two corners.
bool proximity_blocks(const Proximity *proximity, Vec3 from, Vec3 to, uint32_t corner,
                      uint32_t other_corner);
