// Walking round each connected piece of the network, always by the right-hand wall, passes just
// the segments that the gas touches. That unites overlapping loops and orients them in one go.
#include "mesh/body/outline/steps.h"

enum { MOST_LOOPS = 1000 };

typedef struct {
    size_t first, end; // in the list of rays
    Box box;
} Walk;

// Marks the piece that holds `seed`, and gives its point of least x, and then of least y.
static uint32_t flood(const Network *net, uint32_t seed, bool *reached) {
    const Vec3 *points = net->body.points.items;
    Indices stack = {0};
    uint32_t least = seed;
    reached[seed] = true;
    PUSH(stack, seed);
    while (stack.count > 0) {
        uint32_t p = stack.items[--stack.count];
        if (points[p].x < points[least].x ||
            (points[p].x == points[least].x && points[p].y < points[least].y))
            least = p;
        for (uint32_t k = net->first[p]; k < net->first[p + 1]; k++) {
            uint32_t next = ray_end(net, net->rays[k]);
            if (!reached[next])
                PUSH(stack, next);
            reached[next] = true;
        }
    }
    free(stack.items);
    return least;
}

// Nothing lies to the left of `start`, so its first ray has the gas on its right.
static Walk walk_round(const Network *net, uint32_t start, Indices *rays) {
    Walk walk = {rays->count, 0, empty_box()};
    Ray first = net->rays[net->first[start]], ray = first;
    do {
        PUSH(*rays, ray);
        walk.box = box_with(walk.box, net->body.points.items[ray_end(net, ray)]);
        ray = ray_after(net, ray);
    } while (ray != first);
    walk.end = rays->count;
    return walk;
}

static bool encloses(const Network *net, const Ray *rays, const Walk *walk, Vec3 point) {
    if (point.x <= walk->box.low.x || point.x >= walk->box.high.x || point.y <= walk->box.low.y ||
        point.y >= walk->box.high.y)
        return false;
    int winding = 0;
    for (size_t k = walk->first; k < walk->end; k++) {
        Vec3 a = subtract(net->body.points.items[ray_start(net, rays[k])], point),
             b = subtract(net->body.points.items[ray_end(net, rays[k])], point);
        if ((a.y > 0) != (b.y > 0) && (cross(a, b).z > 0) == (b.y > 0))
            winding += b.y > 0 ? 1 : -1;
    }
    return winding != 0;
}

static void keep_rays(Network *net, const Indices *rays) {
    Body *body = &net->body, kept = {0};
    uint8_t *passes = NEW(uint8_t, body->facets.count);
    for (size_t k = 0; k < rays->count; k++)
        passes[rays->items[k] / 2]++;
    for (size_t s = 0; s < body->facets.count; s++)
        net->tally.hidden += !passes[s] && !(body->facets.items[s].corners[FLAGS] & ADDED);
    for (size_t k = 0; k < rays->count; k++) {
        Ray ray = rays->items[k];
        Facet old = body->facets.items[ray / 2];
        bool plate = passes[ray / 2] == 2;
        if (plate && ray % 2)
            continue;
        net->tally.turned += ray % 2 && !old.corners[FLAGS];
        uint32_t flags = (old.corners[FLAGS] & ADDED) | (plate ? TWO_SIDED : 0);
        PUSH(kept.facets, (Facet){{ray_start(net, ray), ray_end(net, ray), flags}, old.part});
    }
    free(passes);
    free(body->facets.items);
    body->facets = kept.facets;
}

bool keep_outside(Network *net) {
    bool *reached = NEW(bool, net->body.points.count);
    ARRAY(Walk) walks = {0};
    Indices rays = {0}, outer = {0};
    for (uint32_t p = 0; p < net->body.points.count; p++)
        if (!reached[p])
            PUSH(walks, walk_round(net, flood(net, p, reached), &rays));
    bool few = walks.count <= MOST_LOOPS;
    for (size_t w = 0; w < walks.count && few; w++) {
        const Walk *walk = &walks.items[w];
        Vec3 point = net->body.points.items[ray_start(net, rays.items[walk->first])];
        bool enclosed = false;
        for (size_t other = 0; other < walks.count && !enclosed; other++)
            enclosed = encloses(net, rays.items, &walks.items[other], point);
        for (size_t k = walk->first; k < walk->end && !enclosed; k++)
            PUSH(outer, rays.items[k]);
    }
    keep_rays(net, &outer);
    free(outer.items);
    free(rays.items);
    free(walks.items);
    free(reached);
    return few || refuse(net->error, "%s: the outline has over %d loops; leave some out", net->name,
                         MOST_LOOPS);
}
