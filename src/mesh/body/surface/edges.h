// The edges of any heap of facets.
#pragma once

#include "mesh/body/surface/triangle.h"

// A *side* is 3 x facet + k, and runs from corner k to the next. The sides on one edge form a ring:
// the result gives each one's next, which is itself on an open edge. Release with free().
uint32_t *edges_link(const Body *body);

static inline uint32_t side_corner(const Body *body, uint32_t side, uint32_t ahead) {
    return body->facets.items[side / 3].corners[(side + ahead) % 3];
}

static inline Vec3 side_point(const Body *body, uint32_t side, uint32_t ahead) {
    return body->points.items[side_corner(body, side, ahead)];
}

static inline bool is_paired(const uint32_t *links, uint32_t side) {
    return links[side] != side && links[links[side]] == side;
}

// The side of the same facet that starts where this one ends.
static inline uint32_t side_after(uint32_t side) {
    return side - side % 3 + (side + 1) % 3;
}

// For each facet, the first of the *piece* that it is joined to by edges of just two facets.
uint32_t *edges_pieces(const Body *body, const uint32_t *links);

// Turns the facets of each piece the same way, which is outward if it is closed.
void edges_orient(Body *body);

// Drops the facets that are marked, and then the points that none uses. Returns how many facets.
size_t body_drop(Body *body, const bool *dropped);
