// The geometry of an outline's segments, and a search for those that come near each other.
#pragma once

#include "mesh/body/body.h"

static inline Vec3 segment_end(const Body *body, size_t segment, int end) {
    return body->points.items[body->facets.items[segment].corners[end]];
}

static inline double distance(Vec3 a, Vec3 b) {
    return norm(subtract(a, b));
}

// The angle from one direction to another, counterclockwise.
static inline double angle_between(Vec3 from, Vec3 to) {
    return atan2(cross(from, to).z, dot(from, to));
}

// The coordinate that the mirror reverses.
static inline double *mirrored_coordinate(Vec3 *point, MirrorAxis axis) {
    return axis == MIRROR_X ? &point->x : &point->y;
}

// Above the mirror plane; infinite if there is none.
static inline double height(Vec3 point, MirrorAxis axis) {
    return axis == MIRROR_NONE ? INFINITY : *mirrored_coordinate(&point, axis);
}

static inline Vec3 at_height(Vec3 point, MirrorAxis axis, double new_height) {
    *mirrored_coordinate(&point, axis) = new_height;
    return point;
}

double distance_to_segment(Vec3 point, Vec3 from, Vec3 to);

// True if each segment has the other's ends on its two sides.
bool segments_cross(const Body *body, size_t first, size_t second, Vec3 *place);

// Boxes round ever shorter runs of segments. It holds while the segments stay as they are.
typedef struct {
    size_t leaves;
    Box *boxes; // box k holds 2 k and 2 k + 1, and segment s has box leaves + s. Free it
} SegmentTree;

typedef ARRAY(uint32_t) Indices;

SegmentTree segment_tree(const Body *body);

// Fills `found` with the segments whose boxes are within `reach` of that from `a` to `b`.
void segments_near(const SegmentTree *tree, Vec3 a, Vec3 b, double reach, Indices *found);

// The furthest that a point or a segment's middle of `from` is from the segments of `to`.
double outline_distance(const Body *from, const Body *to);
