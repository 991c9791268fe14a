#include "mesh/body/surface/lines.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/sets.h"

typedef enum { SMOOTH, CREASE, SHARP, BORDER } Kind;

typedef struct {
    const Body *body;
    Fabric *fabric;
    uint32_t count, *links; // of sides
    double *turns;
    Kind *kinds;
    uint32_t *chains;   // sets of sides
    uint32_t *degrees;  // by vertex: how many kept edges meet there
    uint32_t (*met)[2]; // and the sides of two of them
} Tracing;

static Vec3 side_direction(const Body *body, uint32_t side) {
    return unit(subtract(side_point(body, side, 1), side_point(body, side, 0)));
}

// The most that the surface turns at the edges beside this one, which run roughly the same way and
// pass its far corner. Facets of a smooth curve turn about as much there.
static double turn_beside(const Tracing *t, uint32_t side) {
    const Indices *fan = &t->fabric->vertices.items[side_corner(t->body, side, 2)].fan;
    Vec3 along = side_direction(t->body, side);
    double most = 0;
    for (size_t i = 0; i < fan->count; i++)
        for (uint32_t other = 3 * fan->items[i]; other < 3 * fan->items[i] + 3; other++)
            if (other != side && t->links[other] != side && t->turns[other] < SHARP_TURN &&
                side_corner(t->body, other, 2) != side_corner(t->body, side, 2) &&
                fabs(dot(along, side_direction(t->body, other))) > 0.45)
                most = greater(most, t->turns[other]);
    return most;
}

static void classify_sides(Tracing *t) {
    const Facet *facets = t->body->facets.items;
    for (uint32_t side = 0; side < t->count; side++)
        t->turns[side] = angle_between(normal_of(facet_corners(t->body, side / 3)),
                                       normal_of(facet_corners(t->body, t->links[side] / 3)));
    for (uint32_t side = 0; side < t->count; side++) {
        uint32_t other = t->links[side];
        double turn = t->turns[side];
        if (other == side || facets[side / 3].part != facets[other / 3].part)
            t->kinds[side] = BORDER;
        else if (turn > SHARP_TURN)
            t->kinds[side] = SHARP;
        else if (turn > CREASE_TURN &&
                 turn > CREASE_CONTRAST * greater(turn_beside(t, side), turn_beside(t, other)))
            t->kinds[side] = CREASE;
        else
            t->kinds[side] = SMOOTH;
    }
}

static bool stands_for_line(const Tracing *t, uint32_t side) {
    return t->kinds[side] != SMOOTH && t->links[side] >= side;
}

static Vec3 leaving(const Tracing *t, uint32_t side, uint32_t vertex) {
    return scale(side_corner(t->body, side, 0) == vertex ? 1 : -1, side_direction(t->body, side));
}

// Joins the kept edges into chains, and fixes the vertices where those end.
static void trace_chains(Tracing *t) {
    size_t vertices = t->fabric->vertices.count;
    uint32_t(*met)[2] = t->met;
    free(t->degrees);
    free(t->chains);
    t->degrees = NEW(uint32_t, vertices);
    t->chains = sets_create(t->count);
    for (uint32_t side = 0; side < t->count; side++) {
        for (uint32_t end = 0; end < 2 && stands_for_line(t, side); end++) {
            uint32_t v = side_corner(t->body, side, end);
            met[v][t->degrees[v]++ > 0] = side;
        }
    }
    for (uint32_t v = 0; v < vertices; v++) {
        bool passes =
            t->degrees[v] == 2 &&
            angle_between(leaving(t, met[v][0], v), leaving(t, met[v][1], v)) > M_PI - SHARP_TURN;
        t->fabric->vertices.items[v].fixed = t->degrees[v] > 0 && !passes;
        if (passes)
            sets_join(t->chains, met[v][0], met[v][1]);
    }
    sets_flatten(t->chains, t->count);
}

// A crease must be longer than a sharp edge to count, and wherever it ends.
static bool drop_short_chains(Tracing *t, double least) {
    struct {
        double length;
        bool is_loose;
        Kind kind;
    } *chains = allocate(t->count, sizeof *chains);
    for (uint32_t side = 0; side < t->count; side++) {
        if (!stands_for_line(t, side))
            continue;
        uint32_t chain = t->chains[side];
        chains[chain].length += side_of(facet_corners(t->body, side / 3), (int)(side % 3));
        chains[chain].is_loose |= t->degrees[side_corner(t->body, side, 0)] == 1 ||
                                  t->degrees[side_corner(t->body, side, 1)] == 1;
        if (t->kinds[side] > chains[chain].kind)
            chains[chain].kind = t->kinds[side];
    }
    bool any = false;
    for (uint32_t side = 0; side < t->count; side++) {
        uint32_t chain = t->chains[side];
        if (stands_for_line(t, side) &&
            (chains[chain].kind == CREASE ? chains[chain].length < 4 * least
                                          : chains[chain].kind == SHARP && chains[chain].is_loose &&
                                                chains[chain].length < least)) {
            t->kinds[side] = t->kinds[t->links[side]] = SMOOTH;
            any = true;
        }
    }
    free(chains);
    return any;
}

// The point of a chain that is `length` from a vertex, by one of its two sides. Sets `*most` to the
// greatest of `turns` on the way, which is infinite for a corner.
static Vec3 walk_chain(const Tracing *t, uint32_t v, int way, double length, const double *turns,
                       double *most) {
    for (uint32_t side = t->met[v][way], start = v;;) {
        uint32_t next = side_corner(t->body, side, side_corner(t->body, side, 0) == v);
        Vec3 from = place_of(t->fabric, v), to = place_of(t->fabric, next);
        if (distance(from, to) >= length || next == start)
            return between(from, to, lesser(1, length / distance(from, to)));
        bool is_corner = t->fabric->vertices.items[next].fixed;
        *most = greater(*most, is_corner ? INFINITY : turns[next]);
        if (is_corner)
            return to;
        length -= distance(from, to);
        side = t->met[next][t->met[next][0] == side];
        v = next;
    }
}

// A line that turns much within a short way, as about a wing's nose, gets a corner at the apex.
static void fix_hairpins(Tracing *t, double least) {
    double *turns = NEW(double, t->fabric->vertices.count);
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t v = 0; v < t->fabric->vertices.count; v++) {
            Vertex *vertex = &t->fabric->vertices.items[v];
            if (t->degrees[v] != 2 || vertex->fixed)
                continue;
            double most = 0;
            Vec3 back = walk_chain(t, v, 0, least / 2, turns, &most),
                 ahead = walk_chain(t, v, 1, least / 2, turns, &most);
            turns[v] = angle_between(subtract(vertex->at, back), subtract(ahead, vertex->at));
            vertex->fixed = pass == 1 && turns[v] > 2 * SHARP_TURN && turns[v] >= most;
        }
    }
    free(turns);
}

static void label(Tracing *t) {
    uint32_t *patches = sets_create(t->body->facets.count);
    for (uint32_t side = 0; side < t->count; side++) {
        if (t->kinds[side] == SMOOTH)
            sets_join(patches, side / 3, t->links[side] / 3);
        if (!stands_for_line(t, side))
            continue;
        uint32_t line = t->chains[side] + 1, sides[2] = {side, t->links[side]};
        for (uint32_t k = 0; k < 2; k++) {
            t->fabric->triangles.items[sides[k] / 3].lines[sides[k] % 3] = line;
            Vertex *end = &t->fabric->vertices.items[side_corner(t->body, side, k)];
            end->line = line;
            end->sharp |= t->turns[side] > SHARP_TURN;
        }
    }
    for (uint32_t i = 0; i < t->body->facets.count; i++)
        t->fabric->triangles.items[i].patch = set_of(patches, i);
    free(patches);
}

// On a coarse ball every vertex lacks much of a turn, so a tip must also stand out. A tip on the
// mirror plane is a corner of the line there.
static void find_tips(Fabric *fabric) {
    double *defects = NEW(double, fabric->vertices.count);
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        double sum = 0;
        for (size_t i = 0; i < fan_count(fabric, v); i++) {
            const Triangle *triangle = fan_triangle(fabric, v, i);
            sum += angle_at(corners_of(fabric, triangle), corner_of(triangle, v));
        }
        defects[v] = fabric->vertices.items[v].line ? 0 : fabs(2 * M_PI - sum);
    }
    Indices ring = {0};
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        Vertex *vertex = &fabric->vertices.items[v];
        fabric_ring(fabric, v, &ring);
        vertex->sharp |= vertex->fixed && ring.count > vertex->fan.count;
        bool is_tip = defects[v] > TIP_DEFECT;
        for (size_t i = 0; i < ring.count; i++)
            is_tip &= defects[v] > lesser(2 * defects[ring.items[i]], 1);
        if (is_tip)
            vertex->fixed = vertex->sharp = true;
    }
    free(ring.items);
    free(defects);
}

Fabric lined_fabric(const Body *body, double least) {
    Fabric fabric = fabric_create(body);
    uint32_t count = 3 * (uint32_t)body->facets.count;
    Tracing t = {body, &fabric, count, edges_link(body), NEW(double, count), NEW(Kind, count)};
    t.met = allocate(body->points.count, sizeof *t.met);
    classify_sides(&t);
    trace_chains(&t);
    for (int round = 0; round < 4 && drop_short_chains(&t, least); round++)
        trace_chains(&t);
    fix_hairpins(&t, least);
    label(&t);
    find_tips(&fabric);
    free(t.links);
    free(t.turns);
    free(t.kinds);
    free(t.chains);
    free(t.degrees);
    free(t.met);
    return fabric;
}
