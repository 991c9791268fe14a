// Collapses edges by the quadric error of Garland and Heckbert (1997). Passes with a rising bound
// stand in for their queue, and a point goes to its neighbour, so that all stay on the surface.
#include "mesh/body/surface/simplify.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/fabric.h"

enum { MOST_PASSES = 60, MOST_FAN = 24 };

// The sum over planes of the distance squared, by weight, about a vertex's own place.
typedef struct {
    Symmetric square;
    Vec3 linear;
    double constant, weight;
} Quadric;

typedef struct {
    Fabric fabric;
    Quadric *quadrics;
    bool *is_locked;
    Indices ring;
} Thinning;

static double error_at(const Quadric *q, Vec3 offset) {
    return dot(offset, apply(q->square, offset)) + 2 * dot(q->linear, offset) + q->constant;
}

static void add_plane(Quadric *q, Vec3 normal, double weight) {
    q->square = symmetric_mix(1, q->square, weight, outer_square(normal));
    q->weight += weight;
}

static void start_quadrics(Thinning *t, const Body *body) {
    uint32_t *links = edges_link(body);
    for (uint32_t side = 0; side < 3 * body->facets.count; side++) {
        Vec3 area = area_of(facet_corners(body, side / 3));
        uint32_t a = side_corner(body, side, 0), b = side_corner(body, side, 1);
        add_plane(&t->quadrics[a], unit(area), norm(area));
        if (!is_paired(links, side))
            t->is_locked[a] = t->is_locked[b] = true;
        // A heavy plane across the surface holds a border between parts.
        if (body->facets.items[side / 3].part != body->facets.items[links[side] / 3].part) {
            Vec3 across = cross(area, subtract(body->points.items[b], body->points.items[a]));
            add_plane(&t->quadrics[a], unit(across), 100 * norm(area));
            add_plane(&t->quadrics[b], unit(across), 100 * norm(area));
        }
    }
    free(links);
}

static bool keeps_shape(const Fabric *fabric, uint32_t from, uint32_t to, double tolerance) {
    Vec3 step = subtract(place_of(fabric, to), place_of(fabric, from));
    for (size_t i = 0; i < fan_count(fabric, from); i++) {
        const Triangle *triangle = fan_triangle(fabric, from, i);
        Corners c = corners_of(fabric, triangle), moved = c;
        // The mean would hide the small facets of a rim, so each plane is held on its own too.
        Vec3 normal = normal_of(c);
        if (fabs(dot(normal, step)) > 4 * tolerance)
            return false;
        if (corner_of(triangle, to) >= 0)
            continue;
        moved.at[corner_of(triangle, from)] = place_of(fabric, to);
        if (dot(normal, normal_of(moved)) < 0.98 || shape_of(moved) < lesser(0.05, shape_of(c) / 2))
            return false;
    }
    return true;
}

// Returns where the vertex went, or NONE. Short edges come first, which keeps flat faces even.
static uint32_t drop_vertex(Thinning *t, uint32_t from, double tolerance) {
    Fabric *fabric = &t->fabric;
    const Quadric *own = &t->quadrics[from];
    fabric_ring(fabric, from, &t->ring);
    for (int tries = 0; tries < 3; tries++) {
        size_t best = NONE;
        double least = INFINITY;
        for (size_t i = 0; i < t->ring.count; i++) {
            Vec3 step = subtract(place_of(fabric, t->ring.items[i]), place_of(fabric, from));
            if (dot(step, step) < least && error_at(own, step) <= own->weight * square(tolerance)) {
                best = i;
                least = dot(step, step);
            }
        }
        if (best == NONE)
            break;
        uint32_t to = t->ring.items[best];
        t->ring.items[best] = t->ring.items[--t->ring.count];
        if (fan_count(fabric, to) > MOST_FAN + fan_count(fabric, from) ||
            !keeps_shape(fabric, from, to, tolerance) || !fabric_can_collapse(fabric, from, to))
            continue;
        Vec3 step = subtract(place_of(fabric, to), place_of(fabric, from));
        Quadric *sum = &t->quadrics[to];
        *sum = (Quadric){symmetric_mix(1, sum->square, 1, own->square),
                         add(sum->linear, add(own->linear, apply(own->square, step))),
                         sum->constant + error_at(own, step), sum->weight + own->weight};
        fabric_collapse(fabric, from, to);
        return to;
    }
    return NONE;
}

void simplify_surface(Body *body, double tolerance, size_t enough) {
    size_t count = body->points.count, left = count;
    Thinning t = {fabric_create(body), NEW(Quadric, count), NEW(bool, count)};
    start_quadrics(&t, body);
    int *grown_in = NEW(int, count);
    double bound = tolerance / 8;
    for (int pass = 1; pass <= MOST_PASSES; pass++) {
        size_t before = left;

        for (uint32_t v = 0; v < count; v++) {
            if (!fan_count(&t.fabric, v) || t.is_locked[v] || grown_in[v] == pass)
                continue;
            uint32_t to = drop_vertex(&t, v, bound);
            if (to != NONE) {
                grown_in[to] = pass;
                left--;
            }
        }
        if (20 * (before - left) >= before)
            continue;
        if (bound >= tolerance || 2 * left <= enough)
            break;
        bound *= 2;
    }
    fabric_store(&t.fabric, body);
    fabric_release(&t.fabric);
    free(t.quadrics);
    free(t.is_locked);
    free(t.ring.items);
    free(grown_in);
}
