// A chain is a run of segments between points where they end or branch, or a loop without any.
#include "mesh/body/outline/limits.h"
#include "mesh/body/outline/steps.h"

enum { MOST_OPEN_CHAINS = 10000 };

// A chain with two free ends.
typedef struct {
    Ray rays[2];           // out of each end
    double longest, bulge; // its longest segment; how far it strays from the line between its ends
    double lowest;         // above the mirror plane
} Chain;

typedef ARRAY(Chain) Chains;

static Vec3 chain_end(const Network *net, const Chain *chain, int end) {
    return net->body.points.items[ray_start(net, chain->rays[end])];
}

static Chains open_chains(const Network *net) {
    Chains chains = {0};
    for (uint32_t p = 0; p < net->body.points.count; p++) {
        if (degree(net, p) != 1)
            continue;
        Ray first = net->rays[net->first[p]], last = first;
        while (degree(net, ray_end(net, last)) == 2)
            last = ray_after(net, last);
        if (degree(net, ray_end(net, last)) != 1 || ray_end(net, last) < p)
            continue;
        Chain chain = {{first, last ^ 1}};
        Vec3 from = chain_end(net, &chain, 0), to = chain_end(net, &chain, 1);
        chain.lowest = height(from, net->axis);
        bool two_sided = true;
        for (Ray ray = first; ray != (last ^ 1); ray = ray_after(net, ray)) {
            Vec3 point = net->body.points.items[ray_end(net, ray)];
            chain.longest = greater(chain.longest, norm(ray_vector(net, ray)));
            chain.bulge = greater(chain.bulge, distance_to_segment(point, from, to));
            chain.lowest = lesser(chain.lowest, height(point, net->axis));
            two_sided &= net->body.facets.items[ray / 2].corners[FLAGS] & TWO_SIDED;
        }
        if (!two_sided)
            PUSH(chains, chain);
    }
    return chains;
}

static void move_end(Network *net, uint32_t point, Vec3 to) {
    Vec3 *from = &net->body.points.items[point];
    net->tally.moved = greater(net->tally.moved, distance(*from, to));
    net->tally.welded += distance(*from, to) > 0;
    *from = to;
}

// Free ends that nearly meet each other or the mirror plane do so. True unless they are too many.
static bool snap_ends(Network *net) {
    const Vec3 *points = net->body.points.items;
    Indices ends = {0};
    for (uint32_t p = 0; p < net->body.points.count; p++)
        if (degree(net, p) == 1)
            PUSH(ends, p);
    bool few = ends.count <= 2 * (size_t)MOST_OPEN_CHAINS;
    for (size_t k = 0; k < ends.count && few; k++) {
        uint32_t p = ends.items[k], neighbor = ray_end(net, net->rays[net->first[p]]);
        double reach = lesser(END_DISTANCE * net->size, distance(points[p], points[neighbor]) / 2);
        if (fabs(height(points[p], net->axis)) <= reach)
            move_end(net, p, at_height(points[p], net->axis, 0));
        for (size_t j = 0; j < k; j++)
            if (distance(points[p], points[ends.items[j]]) <= reach) {
                move_end(net, p, points[ends.items[j]]);
                break;
            }
    }
    free(ends.items);
    network_weld(net);
    network_link(net);
    return few || refuse(net->error, "%s: the outline is in over %d pieces; join them", net->name,
                         MOST_OPEN_CHAINS);
}

// A chain whose own ends are far apart, and that stops one step short of another, is more likely
// half of a loop than a body to be closed by a chord.
static bool check_unbroken(const Network *net, const Chains *chains, const Chain *chain) {
    double own = distance(chain_end(net, chain, 0), chain_end(net, chain, 1));
    for (size_t c = 0; c < chains->count; c++) {
        const Chain *other = &chains->items[c];
        for (int k = 0; k < 4 && other != chain; k++) {
            Vec3 a = chain_end(net, chain, k / 2), b = chain_end(net, other, k % 2);
            double step = greater(norm(ray_vector(net, chain->rays[k / 2])),
                                  norm(ray_vector(net, other->rays[k % 2])));
            if (distance(a, b) < 2 * step && own > 1.5 * greater(chain->longest, distance(a, b)) &&
                height(a, net->axis) != 0)
                return refuse(net->error,
                              "%s: the outline breaks off between (%g, %g) and (%g, %g); join them "
                              "(in a table, remove the blank line), or end each loop with its "
                              "first point",
                              net->name, a.x, a.y, b.x, b.y);
        }
    }
    return true;
}

static void close_chain(Network *net, const Chain *chain) {
    Vec3 ends[2] = {chain_end(net, chain, 0), chain_end(net, chain, 1)};
    bool on_plane[2] = {height(ends[0], net->axis) == 0, height(ends[1], net->axis) == 0};
    int free_end = on_plane[1] ? 0 : 1;
    Vec3 from = ends[free_end], to = ends[1 - free_end];
    if (on_plane[0] && on_plane[1] && chain->lowest >= 0)
        return;
    // Half a body that starts on the plane, and leaves it at once, lacks only its base.
    bool grounded = on_plane[1 - free_end] && chain->lowest >= 0 &&
                    height(ray_vector(net, chain->rays[1 - free_end]), net->axis) > 0;
    if (grounded)
        to = at_height(from, net->axis, 0);
    if (chain->bulge < PLATE_THICKNESS * net->size / 2 &&
        (!grounded || distance(to, ends[1 - free_end]) < PLATE_THICKNESS * net->size))
        return;
    net->tally.grounded += grounded;
    net->tally.closed += !grounded;
    if (!grounded)
        net->tally.widest_gap = greater(net->tally.widest_gap, distance(from, to));
    network_add(net, from, to, net->body.facets.items[chain->rays[free_end] / 2].part);
}

// For each segment, 1 + the first segment of its chain.
static uint32_t *label_chains(const Network *net) {
    uint32_t *labels = NEW(uint32_t, net->body.facets.count);
    for (Ray start = 0; start < 2 * net->body.facets.count; start++) {
        if (!labels[start / 2])
            labels[start / 2] = start / 2 + 1;
        for (Ray ray = start; degree(net, ray_end(net, ray)) == 2;) {
            ray = ray_after(net, ray);
            if (labels[ray / 2])
                break;
            labels[ray / 2] = labels[start / 2];
        }
    }
    return labels;
}

// Points out of order would otherwise be united into some other shape.
static bool check_simple(const Network *net) {
    const Body *body = &net->body;
    uint32_t *labels = label_chains(net);
    SegmentTree tree = segment_tree(body);
    Indices near = {0};
    Vec3 place = {0};
    bool crossed = false;
    for (size_t s = 0; s < body->facets.count && !crossed; s++) {
        segments_near(&tree, segment_end(body, s, 0), segment_end(body, s, 1), 0, &near);
        for (size_t k = 0; k < near.count && near.items[k] < s && !crossed; k++) {
            uint32_t other = near.items[k];
            crossed = labels[other] == labels[s] && segments_cross(body, s, other, &place);
            for (int end = 0; end < 4 && crossed; end++) { // a graze is only rounding
                size_t own = end < 2 ? s : other, line = end < 2 ? other : s;
                crossed =
                    distance_to_segment(segment_end(body, own, end % 2), segment_end(body, line, 0),
                                        segment_end(body, line, 1)) > WELD_DISTANCE * net->size;
            }
        }
    }
    free(near.items);
    free(tree.boxes);
    free(labels);
    return !crossed || refuse(net->error,
                              "%s: the outline crosses itself at (%g, %g); list its points in "
                              "order round the body, with a blank line between loops",
                              net->name, place.x, place.y);
}

bool close_chains(Network *net) {
    if (!snap_ends(net))
        return false;
    Chains chains = open_chains(net);
    bool unbroken = true;
    for (size_t c = 0; c < chains.count && unbroken; c++) {
        unbroken = check_unbroken(net, &chains, &chains.items[c]);
        close_chain(net, &chains.items[c]);
    }
    free(chains.items);
    network_weld(net);
    network_link(net);
    return unbroken && check_simple(net);
}
