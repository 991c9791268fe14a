// Small bodies, as they are once mended.
#pragma once

#include "mesh/body/body.h"

static inline Body empty_body(int dimension) {
    Body body = {dimension};
    PUSH(body.parts, (Part){"body"});
    return body;
}

static inline uint32_t point_at(Body *body, Vec3 place) {
    for (uint32_t i = 0; i < body->points.count; i++)
        if (norm(subtract(body->points.items[i], place)) < 1e-12)
            return i;
    PUSH(body->points, place);
    return (uint32_t)body->points.count - 1;
}

static inline void add_facet(Body *body, Vec3 a, Vec3 b, Vec3 c) {
    Facet facet = {{point_at(body, a)}};
    facet.corners[1] = point_at(body, b);
    facet.corners[2] = body->dimension == 3 ? point_at(body, c) : 0;
    PUSH(body->facets, facet);
}

// Counterclockwise corners, with each side cut into `pieces`.
static inline void add_polygon(Body *body, const Vec3 *corners, int count, int pieces) {
    for (int n = 0; n < count * pieces; n++) {
        Vec3 from = corners[n / pieces],
             step = scale(1.0 / pieces, subtract(corners[(n / pieces + 1) % count], from));
        add_facet(body, add_scaled(from, n % pieces, step), add_scaled(from, n % pieces + 1, step),
                  from);
    }
}

static inline void add_circle(Body *body, Vec3 centre, double radius, int count) {
    Vec3 *corners = NEW(Vec3, (size_t)count);
    for (int k = 0; k < count; k++)
        corners[k] = add_scaled(centre, radius,
                                (Vec3){cos(2 * M_PI * k / count), sin(2 * M_PI * k / count), 0});
    add_polygon(body, corners, count, 1);
    free(corners);
}

static inline Body circle_body(int count) {
    Body body = empty_body(2);
    add_circle(&body, (Vec3){0}, 1, count);
    return body;
}

typedef bool Voxels(Vec3 middle);

static inline bool is_in_cube(Vec3 at) {
    return fabs(at.x) < 1 && fabs(at.y) < 1 && fabs(at.z) < 1;
}

// The cube from -1 to 1 is cut into n by n by n, and the body is those that are `filled`.
static inline Body voxel_body(int n, Voxels *filled) {
    Body body = empty_body(3);
    for (int i = 0; i < 6 * n * n * n; i++) {
        int side = i % 6, axis = side / 2, x = i / 6 % n, y = i / 6 / n % n, z = i / 6 / n / n;
        Vec3 middle = {(2.0 * x + 1) / n - 1, (2.0 * y + 1) / n - 1, (2.0 * z + 1) / n - 1},
             out = with_coordinate((Vec3){0}, axis, (side % 2 ? 1.0 : -1.0) / n),
             u = with_coordinate((Vec3){0}, (axis + 1) % 3, 1.0 / n), v = scale(n, cross(out, u));
        if (!filled(middle) || filled(add_scaled(middle, 2, out)))
            continue;
        Vec3 face = add(middle, out), low = subtract(face, add(u, v)), high = add(face, add(u, v));
        add_facet(&body, low, add(face, subtract(u, v)), high);
        add_facet(&body, low, high, add(face, subtract(v, u)));
    }
    return body;
}

// Of radius 1, in 12 n^2 triangles.
static inline Body sphere_body(int n) {
    Body body = voxel_body(n, is_in_cube);
    for (Vec3 *p = body.points.items; p < body.points.items + body.points.count; p++)
        *p = unit_vector((Vec3){tan(M_PI / 4 * p->x), tan(M_PI / 4 * p->y), tan(M_PI / 4 * p->z)});
    return body;
}

// By Gauss's theorem. That of an outline is its area.
static inline double body_volume(const Body *body) {
    double volume = 0;
    for (const Facet *f = body->facets.items; f < body->facets.items + body->facets.count; f++)
        volume += dot(facet_area(body->dimension, body->points.items, f),
                      body->points.items[f->corners[0]]);
    return volume / body->dimension;
}
