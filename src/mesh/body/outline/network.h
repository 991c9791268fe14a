// An outline while it is mended: segments that meet at shared points, in any number.
#pragma once

#include "mesh/body/outline/segments.h"

// A ray is a segment seen from one end: 2 s runs along segment s, and 2 s + 1 back.
typedef uint32_t Ray;

typedef struct {
    const char *name;
    Error *error;
    MirrorAxis axis;
    double size; // the diagonal of its box, as it was read
    Body body;
    // From network_link(): the rays out of point p, counterclockwise from -x, are those from
    // rays[first[p]] up to rays[first[p + 1]].
    uint32_t *first;
    Ray *rays;
    struct {
        size_t welded, repeated, closed, grounded, on_plane, crossings, hidden, plates, whiskers,
            turned;
        double moved, widest_gap;
    } tally;
} Network;

// A segment has no third corner, which is free to hold these.
enum {
    FLAGS = 2,
    TWO_SIDED = 1, // it was given in both directions
    ADDED = 2,     // it was not in the file
};

static inline uint32_t ray_start(const Network *net, Ray ray) {
    return net->body.facets.items[ray / 2].corners[ray % 2];
}
static inline uint32_t ray_end(const Network *net, Ray ray) {
    return ray_start(net, ray ^ 1);
}
static inline Vec3 ray_vector(const Network *net, Ray ray) {
    const Vec3 *points = net->body.points.items;
    return subtract(points[ray_end(net, ray)], points[ray_start(net, ray)]);
}
static inline uint32_t degree(const Network *net, uint32_t point) {
    return net->first[point + 1] - net->first[point];
}

void network_release(Network *net);

// Adds a segment with points of its own.
void network_add(Network *net, Vec3 from, Vec3 to, uint32_t part);

// Joins points that nearly coincide, and drops unused points, and repeated and empty segments.
// Returns how many segments those were.
size_t network_weld(Network *net);

void network_link(Network *net);

// The ray that follows at the end of `ray`, when keeping to the right-hand wall.
Ray ray_after(const Network *net, Ray ray);

// Cuts the segments wherever they cross or touch, and leaves them welded and linked.
bool network_cut(Network *net);
