// The surface of a body in triangles, or its outline in segments. All of it is on one process.
#pragma once

#include "base/error.h"
#include "mesh/mesh.h"

typedef struct {
    uint32_t corners[3]; // indices of points; a segment has two
    uint32_t part;
} Facet;

// A named solid of the file. The name is empty if the file gives none.
typedef struct {
    char name[MAX_NAME];
} Part;

// As read, it is any heap of facets. Once mended, it bounds the body: it is a manifold that does
// not cross itself, every point is used, and the normals point into the gas. It is then closed,
// except on the mirror plane, where its points have a coordinate of exactly 0.
typedef struct {
    int dimension; // of the space: 2 for an outline, which has z = 0
    ARRAY(Vec3) points;
    ARRAY(Facet) facets;
    ARRAY(Part) parts; // at least one
    double unit;       // m: that of the points, if the file states one; or 0
} Body;

// The coordinate that is 0 on the mirror plane or the axis. The side where it is positive is kept.
typedef enum { MIRROR_NONE = -1, MIRROR_X, MIRROR_Y, MIRROR_Z } MirrorAxis;

static inline void body_release(Body *body) {
    free(body->points.items);
    free(body->facets.items);
    free(body->parts.items);
    *body = (Body){0};
}

static inline Body body_copy(const Body *body) {
    Body copy = {.dimension = body->dimension, .unit = body->unit};
    for (size_t i = 0; i < body->points.count; i++)
        PUSH(copy.points, body->points.items[i]);
    for (size_t i = 0; i < body->facets.count; i++)
        PUSH(copy.facets, body->facets.items[i]);
    for (size_t i = 0; i < body->parts.count; i++)
        PUSH(copy.parts, body->parts.items[i]);
    return copy;
}

static inline Box body_box(const Body *body) {
    Box box = empty_box();
    for (size_t i = 0; i < body->points.count; i++)
        box = box_with(box, body->points.items[i]);
    return box;
}

// The normal times the area, or the length, if the facets' corners are at `points`. An outline runs
// counterclockwise about the body.
static inline Vec3 facet_area(int dimension, const Vec3 *points, const Facet *facet) {
    Vec3 first = points[facet->corners[0]], along = subtract(points[facet->corners[1]], first);
    return dimension == 2 ? (Vec3){along.y, -along.x, 0}
                          : scale(0.5, cross(along, subtract(points[facet->corners[2]], first)));
}
