#include "mesh/body/surface/holes.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/limits.h"

// The search for the least area is cubic, so a longer loop is first cut in two.
enum { MOST_CORNERS = 120 };

// The area, and a little for long sides, which decides among the ways to fill a flat hole.
static double cost_of(const Body *body, uint32_t a, uint32_t b, uint32_t c) {
    Corners at = {{body->points.items[a], body->points.items[b], body->points.items[c]}};
    double sides = square(side_of(at, 0)) + square(side_of(at, 1)) + square(side_of(at, 2));
    return norm(area_of(at)) + (shape_of(at) < 1e-3 ? 0.05 : 0.002) * sides;
}

static void add_fill(Body *body, const uint32_t *loop, const uint32_t *apexes, size_t count,
                     size_t first, size_t last, uint32_t part) {
    if (last - first < 2)
        return;
    uint32_t apex = apexes[first * count + last];
    PUSH(body->facets, (Facet){{loop[last], loop[apex], loop[first]}, part});
    add_fill(body, loop, apexes, count, first, apex, part);
    add_fill(body, loop, apexes, count, apex, last, part);
}

// The triangulation of least area (Barequet and Sharir 1995).
static void fill_short_loop(Body *body, const uint32_t *loop, size_t count, uint32_t part) {
    double *costs = NEW(double, count *count);
    uint32_t *apexes = NEW(uint32_t, count * count);
    for (size_t span = 2; span < count; span++) {
        for (size_t i = 0, j = span; j < count; i++, j++) {
            for (size_t k = i + 1; k < j; k++) {
                double cost = costs[i * count + k] + costs[k * count + j] +
                              cost_of(body, loop[i], loop[k], loop[j]);
                if (k == i + 1 || cost < costs[i * count + j]) {
                    costs[i * count + j] = cost;
                    apexes[i * count + j] = (uint32_t)k;
                }
            }
        }
    }
    add_fill(body, loop, apexes, count, 0, count - 1, part);
    free(costs);
    free(apexes);
}

static void fill_loop(Body *body, const uint32_t *loop, size_t count, uint32_t part) {
    if (count <= MOST_CORNERS) {
        fill_short_loop(body, loop, count, part);
        return;
    }
    size_t from = 0, to = count / 2, stride = count / 1000 + 1;
    const Vec3 *points = body->points.items;
    for (size_t i = 0; i < count; i += stride) {
        for (size_t j = i + count / 4; j < count && j < i + 3 * count / 4; j += stride) {
            if (distance_squared(points[loop[i]], points[loop[j]]) <
                distance_squared(points[loop[from]], points[loop[to]])) {
                from = i;
                to = j;
            }
        }
    }
    Indices rest = {0};
    for (size_t i = to; i <= from + count; i++)
        PUSH(rest, loop[i % count]);
    fill_loop(body, loop + from, to - from + 1, part);
    fill_loop(body, rest.items, rest.count, part);
    free(rest.items);
}

typedef struct {
    Body *body;
    uint32_t *links, *pieces;
    double *areas; // by piece
    Openings openings;
    Tally *tally;
} Filling;

// `sides` are the loop's edges. Around a hole there may be several pieces; the largest counts.
static void judge_loop(Filling *f, const uint32_t *loop, const uint32_t *sides, size_t count) {
    Body *body = f->body;
    Opening opening = {0};
    uint32_t facet = NONE;
    Box box = empty_box();
    for (size_t i = 0; i < count; i++) {
        box = box_with(box, body->points.items[loop[i]]);
        if (f->links[sides[i]] == sides[i] &&
            (facet == NONE || f->areas[f->pieces[sides[i] / 3]] > f->areas[f->pieces[facet]]))
            facet = sides[i] / 3;
    }
    if (facet == NONE) // the rim of an inner wall
        return;
    opening.beside = centroid_of(facet_corners(body, facet));
    opening.centre = between(box.low, box.high, 0.5);
    for (size_t i = 0; i < count; i++)
        opening.width =
            greater(opening.width, 2 * distance(opening.centre, body->points.items[loop[i]]));
    size_t before = body->facets.count;
    fill_loop(body, loop, count, body->facets.items[facet].part);
    for (size_t i = before; i < body->facets.count; i++)
        opening.area += norm(area_of(facet_corners(body, i)));
    if (opening.area <= LARGEST_HOLE * f->areas[f->pieces[facet]]) {
        f->tally->holes++;
        f->tally->widest_hole = greater(f->tally->widest_hole, opening.width);
    } else {
        body->facets.count = before;
        PUSH(f->openings, opening);
    }
}

// Walks along open edges, whichever way their facets face, and cuts off a loop whenever it comes to
// a point of its own path. `waiting` has each point's open sides that are not yet walked.
static void walk_loops(Filling *f, Indices *waiting, bool *is_walked, uint32_t *depths,
                       uint32_t start) {
    Indices path = {0}, sides = {0};
    PUSH(path, start);
    depths[start] = 1;
    while (path.count) {
        uint32_t at = path.items[path.count - 1];
        if (!waiting[at].count) {
            depths[at] = 0;
            sides.count -= --path.count > 0;
            continue;
        }
        uint32_t side = waiting[at].items[--waiting[at].count];
        if (is_walked[side])
            continue;
        is_walked[side] = true;
        uint32_t next = side_corner(f->body, side, side_corner(f->body, side, 0) == at);
        PUSH(sides, side);
        if (!depths[next]) {
            PUSH(path, next);
            depths[next] = (uint32_t)path.count;
            continue;
        }
        size_t first = depths[next] - 1;
        judge_loop(f, path.items + first, sides.items + first, path.count - first);
        while (path.count > first + 1)
            depths[path.items[--path.count]] = 0;
        sides.count = first;
    }
    free(path.items);
    free(sides.items);
}

// True for the first side of an edge with an odd number of facets. Such edges always form loops,
// which open ones alone do not where a stray facet hangs on a hole's edge.
static bool is_odd(const uint32_t *links, uint32_t side) {
    bool odd = true;
    for (uint32_t other = links[side]; other != side; other = links[other]) {
        if (other < side)
            return false;
        odd = !odd;
    }
    return odd;
}

Openings fill_holes(Body *body, Tally *tally) {
    uint32_t *links = edges_link(body), *depths = NEW(uint32_t, body->points.count);
    Filling f = {body, links, edges_pieces(body, links), NEW(double, body->facets.count),
                 .tally = tally};
    Indices *waiting = NEW(Indices, body->points.count);
    bool *is_walked = NEW(bool, 3 * body->facets.count);
    for (uint32_t i = 0; i < body->facets.count; i++)
        f.areas[f.pieces[i]] += norm(area_of(facet_corners(body, i)));
    for (uint32_t side = 0; side < 3 * body->facets.count; side++)
        for (uint32_t end = 0; end < 2 && is_odd(links, side); end++)
            PUSH(waiting[side_corner(body, side, end)], side);
    for (uint32_t i = 0; i < body->points.count; i++)
        if (waiting[i].count)
            walk_loops(&f, waiting, is_walked, depths, i);
    for (uint32_t i = 0; i < body->points.count; i++)
        free(waiting[i].items);
    free(waiting);
    free(is_walked);
    free(links);
    free(depths);
    free(f.pieces);
    free(f.areas);
    return f.openings;
}
