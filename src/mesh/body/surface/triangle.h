// The geometry of one triangle.
#pragma once

#include "mesh/body/body.h"

#define NONE UINT32_MAX

typedef ARRAY(uint32_t) Indices;

typedef struct {
    Vec3 at[3];
} Corners;

static inline Corners facet_corners(const Body *body, size_t facet) {
    const uint32_t *c = body->facets.items[facet].corners;
    const Vec3 *points = body->points.items;
    return (Corners){{points[c[0]], points[c[1]], points[c[2]]}};
}

static inline double *coordinate(Vec3 *point, int axis) {
    return axis == 0 ? &point->x : axis == 1 ? &point->y : &point->z;
}

static inline double distance_squared(Vec3 a, Vec3 b) {
    return dot(subtract(a, b), subtract(a, b));
}

static inline double distance(Vec3 a, Vec3 b) {
    return sqrt(distance_squared(a, b));
}

static inline Vec3 between(Vec3 a, Vec3 b, double part) {
    return add_scaled(a, part, subtract(b, a));
}

// Zero stays zero.
static inline Vec3 unit(Vec3 a) {
    double length = norm(a);
    return length > 0 ? scale(1 / length, a) : a;
}

static inline double angle_between(Vec3 a, Vec3 b) {
    return atan2(norm(cross(a, b)), dot(a, b));
}

static inline Vec3 area_of(Corners c) {
    return scale(0.5, cross(subtract(c.at[1], c.at[0]), subtract(c.at[2], c.at[0])));
}

static inline Vec3 normal_of(Corners c) {
    return unit(area_of(c));
}

static inline Vec3 centroid_of(Corners c) {
    return scale(1.0 / 3, add(c.at[0], add(c.at[1], c.at[2])));
}

static inline double angle_at(Corners c, int k) {
    return angle_between(subtract(c.at[(k + 1) % 3], c.at[k]),
                         subtract(c.at[(k + 2) % 3], c.at[k]));
}

// Side k runs from corner k to the next.
static inline double side_of(Corners c, int k) {
    return distance(c.at[k], c.at[(k + 1) % 3]);
}

// The least of the three.
static inline double height_of(Corners c) {
    double longest = greater(side_of(c, 0), greater(side_of(c, 1), side_of(c, 2)));
    return longest > 0 ? 2 * norm(area_of(c)) / longest : 0;
}

// The sine of the least angle.
static inline double shape_of(Corners c) {
    double a = distance_squared(c.at[0], c.at[1]), b = distance_squared(c.at[1], c.at[2]),
           d = distance_squared(c.at[2], c.at[0]), most = greater(a * b, greater(b * d, d * a));
    Vec3 area = area_of(c);
    return most > 0 ? 2 * sqrt(dot(area, area) / most) : 0;
}

// How far from a to b the point nearest to `point` is, from 0 to 1.
static inline double part_along(Vec3 a, Vec3 b, Vec3 point) {
    double squared = distance_squared(a, b);
    return squared > 0 ? clamp(dot(subtract(point, a), subtract(b, a)) / squared, 0, 1) : 0;
}

static inline Vec3 nearest_on_segment(Vec3 a, Vec3 b, Vec3 point) {
    return between(a, b, part_along(a, b, point));
}

// The weight of corner k in the foot of `point`, times the area squared.
static inline double corner_weight(Corners c, Vec3 area, int k, Vec3 point) {
    return dot(area, area_of((Corners){{point, c.at[(k + 1) % 3], c.at[(k + 2) % 3]}}));
}

static inline Vec3 nearest_on_triangle(Corners c, Vec3 point) {
    Vec3 area = area_of(c), best = c.at[0];
    double squared = dot(area, area);
    bool inside = squared > 0;
    for (int k = 0; k < 3; k++) {
        if (corner_weight(c, area, k, point) > 0)
            continue;
        inside = false;
        Vec3 foot = nearest_on_segment(c.at[(k + 1) % 3], c.at[(k + 2) % 3], point);
        if (distance_squared(foot, point) < distance_squared(best, point))
            best = foot;
    }
    return inside ? add_scaled(point, dot(subtract(c.at[0], point), area) / squared, area) : best;
}

// For messages: a format, and its arguments.
#define PLACE "(%.6g, %.6g, %.6g)"
#define PLACE_OF(point) (point).x + 0.0, (point).y + 0.0, (point).z + 0.0
