#include "mesh/body/outline/network.h"

#include "mesh/body/outline/limits.h"

// A welded cut bends its segments, which may then cross others. Real outlines settle in two rounds.
enum { MOST_ROUNDS = 10, MOST_CUTS = 300000 };

// An index to be sorted by two keys.
typedef struct {
    double major, minor;
    uint32_t index;
} Ranked;

typedef ARRAY(Ranked) Ranking;

static int compare_ranked(const void *first, const void *second) {
    const Ranked *a = first, *b = second;
    return a->major != b->major   ? COMPARE(a->major, b->major)
           : a->minor != b->minor ? COMPARE(a->minor, b->minor)
                                  : COMPARE(a->index, b->index);
}

void network_release(Network *net) {
    body_release(&net->body);
    free(net->first);
    free(net->rays);
}

void network_add(Network *net, Vec3 from, Vec3 to, uint32_t part) {
    uint32_t first = (uint32_t)net->body.points.count;
    PUSH(net->body.points, from);
    PUSH(net->body.points, to);
    PUSH(net->body.facets, (Facet){{first, first + 1, ADDED}, part});
}

// For each point, the one that stands for all near it. Those stay further apart than `reach`.
static uint32_t *find_twins(Network *net, double reach) {
    Vec3 *points = net->body.points.items;
    size_t count = net->body.points.count, kept = 0;
    Ranked *order = NEW(Ranked, count);
    uint32_t *twins = NEW(uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        double above = fabs(height(points[i], net->axis));
        if (above <= reach) {
            net->tally.moved = greater(net->tally.moved, above);
            points[i] = at_height(points[i], net->axis, 0);
        }
        order[i] = (Ranked){oblique_place(points[i]), 0, i};
    }
    sort(order, count, sizeof *order, compare_ranked);
    for (size_t k = 0; k < count; k++) {
        uint32_t i = order[k].index;
        twins[i] = i;
        for (size_t j = kept; j-- > 0 && twins[i] == i && order[k].major - order[j].major <= reach;)
            if (distance(points[i], points[order[j].index]) <= reach)
                twins[i] = order[j].index;
        double moved = distance(points[i], points[twins[i]]);
        net->tally.moved = greater(net->tally.moved, moved);
        net->tally.welded += moved > 1e-6 * reach; // more than the rounding of a double
        if (twins[i] == i)
            order[kept++] = order[k];
    }
    free(order);
    return twins;
}

// The first of each set of equal segments stays, and the others become empty.
static void empty_repeats(Body *body) {
    Facet *facets = body->facets.items;
    Ranked *order = NEW(Ranked, body->facets.count);
    for (uint32_t s = 0; s < body->facets.count; s++) {
        double a = facets[s].corners[0], b = facets[s].corners[1];
        order[s] = (Ranked){lesser(a, b), greater(a, b), s};
    }
    sort(order, body->facets.count, sizeof *order, compare_ranked);
    for (size_t k = 1, first = 0; k < body->facets.count; k++) {
        if (order[k].major != order[first].major || order[k].minor != order[first].minor) {
            first = k;
            continue;
        }
        Facet *kept = &facets[order[first].index], *repeat = &facets[order[k].index];
        if (kept->corners[0] != repeat->corners[0])
            kept->corners[FLAGS] |= TWO_SIDED;
        repeat->corners[1] = repeat->corners[0];
    }
    free(order);
}

size_t network_weld(Network *net) {
    Body *body = &net->body, welded = {0};
    uint32_t *twins = find_twins(net, WELD_DISTANCE * net->size);
    for (size_t s = 0; s < body->facets.count; s++)
        for (int end = 0; end < 2; end++)
            body->facets.items[s].corners[end] = twins[body->facets.items[s].corners[end]];
    free(twins);
    empty_repeats(body);
    uint32_t *numbers = NEW(uint32_t, body->points.count); // 1 + the new index
    RESERVE(welded.points, body->points.count);
    size_t kept = 0;
    for (size_t s = 0; s < body->facets.count; s++) {
        Facet facet = body->facets.items[s];
        if (facet.corners[0] == facet.corners[1])
            continue;
        for (int end = 0; end < 2; end++) {
            uint32_t old = facet.corners[end];
            if (!numbers[old]) {
                PUSH(welded.points, body->points.items[old]);
                numbers[old] = (uint32_t)welded.points.count;
            }
            facet.corners[end] = numbers[old] - 1;
        }
        body->facets.items[kept++] = facet;
    }
    free(numbers);
    free(body->points.items);
    body->points = welded.points;
    size_t dropped = body->facets.count - kept;
    body->facets.count = kept;
    return dropped;
}

void network_link(Network *net) {
    size_t count = 2 * net->body.facets.count;
    free(net->first);
    free(net->rays);
    net->first = NEW(uint32_t, net->body.points.count + 1);
    net->rays = NEW(Ray, count);
    Ranked *order = NEW(Ranked, count);
    for (Ray ray = 0; ray < count; ray++) {
        Vec3 along = ray_vector(net, ray);
        order[ray] = (Ranked){ray_start(net, ray), atan2(along.y, along.x), ray};
        net->first[ray_start(net, ray) + 1]++;
    }
    sort(order, count, sizeof *order, compare_ranked);
    for (size_t k = 0; k < count; k++)
        net->rays[k] = order[k].index;
    for (size_t p = 0; p < net->body.points.count; p++)
        net->first[p + 1] += net->first[p];
    free(order);
}

Ray ray_after(const Network *net, Ray ray) {
    uint32_t point = ray_end(net, ray), k = 0;
    const Ray *rays = net->rays + net->first[point];
    while (rays[k] != (ray ^ 1))
        k++;
    return rays[k + 1 < degree(net, point) ? k + 1 : 0];
}

static void note_cut(const Body *body, uint32_t segment, uint32_t point, Ranking *cuts) {
    double along = distance(body->points.items[point], segment_end(body, segment, 0));
    PUSH(*cuts, (Ranked){segment, along, point});
}

// Cuts a segment at the ends of another that lie on it. True if any do.
static bool note_touches(const Network *net, uint32_t segment, uint32_t other, Ranking *cuts) {
    const Body *body = &net->body;
    const uint32_t *own = body->facets.items[segment].corners;
    bool touches = false;
    for (int end = 0; end < 2; end++) {
        uint32_t point = body->facets.items[other].corners[end];
        if (point == own[0] || point == own[1] ||
            distance_to_segment(body->points.items[point], segment_end(body, segment, 0),
                                segment_end(body, segment, 1)) > WELD_DISTANCE * net->size / 2)
            continue;
        note_cut(body, segment, point, cuts);
        touches = true;
    }
    return touches;
}

static Ranking find_cuts(Network *net) {
    Body *body = &net->body;
    SegmentTree tree = segment_tree(body);
    Indices near = {0};
    Ranking cuts = {0};
    for (uint32_t s = 0; s < body->facets.count && cuts.count <= MOST_CUTS; s++) {
        segments_near(&tree, segment_end(body, s, 0), segment_end(body, s, 1),
                      WELD_DISTANCE * net->size, &near);
        for (size_t k = 0; k < near.count && near.items[k] < s; k++) {
            uint32_t other = near.items[k];
            bool touches = note_touches(net, s, other, &cuts);
            Vec3 place;
            if (note_touches(net, other, s, &cuts) || touches ||
                !segments_cross(body, s, other, &place))
                continue;
            PUSH(body->points, place);
            note_cut(body, s, (uint32_t)body->points.count - 1, &cuts);
            note_cut(body, other, (uint32_t)body->points.count - 1, &cuts);
            net->tally.crossings++;
        }
    }
    free(near.items);
    free(tree.boxes);
    sort(cuts.items, cuts.count, sizeof *cuts.items, compare_ranked);
    return cuts;
}

static void apply_cuts(Body *body, const Ranking *cuts) {
    Body pieces = {0};
    for (size_t s = 0, k = 0; s < body->facets.count; s++) {
        Facet rest = body->facets.items[s];
        for (; k < cuts->count && (size_t)cuts->items[k].major == s; k++) {
            Facet piece = rest;
            piece.corners[1] = rest.corners[0] = cuts->items[k].index;
            PUSH(pieces.facets, piece);
        }
        PUSH(pieces.facets, rest);
    }
    free(body->facets.items);
    body->facets = pieces.facets;
}

bool network_cut(Network *net) {
    for (size_t round = 0, total = 0;; round++) {
        network_weld(net);
        Ranking cuts = find_cuts(net);
        if (cuts.count == 0) {
            network_link(net);
            return true;
        }
        Vec3 place = net->body.points.items[cuts.items[0].index];
        apply_cuts(&net->body, &cuts);
        free(cuts.items);
        total += cuts.count;
        if (round == MOST_ROUNDS || total > MOST_CUTS)
            return refuse(net->error,
                          "%s: the outline is a tangle, as at (%g, %g); list its points in order "
                          "round the body",
                          net->name, place.x, place.y);
    }
}
