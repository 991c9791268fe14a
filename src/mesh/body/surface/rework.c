#include "mesh/body/surface/rework.h"

#include "mesh/body/surface/limits.h"

// Cosine of the angle between a triangle and the surface, down to which it lies well.
static const double good_fit = 0.7;
// Cosine of the angle between the normals at an edge's ends, 70 degrees, beyond which the edge
// cuts through a ridge.
static const double least_accord = 0.34;
// Sines of least angles: 25 and 35 degrees.
static const double poor_shape = 0.42, good_shape = 0.57;

static Vertex *vertex_at(const Rework *work, uint32_t v) {
    return &work->fabric.vertices.items[v];
}

static double wanted_length(const Rework *work, uint32_t a, uint32_t b) {
    return (vertex_at(work, a)->size + vertex_at(work, b)->size) / 2;
}

static double relative_length(const Rework *work, uint32_t a, uint32_t b) {
    return distance(vertex_at(work, a)->at, vertex_at(work, b)->at) / wanted_length(work, a, b);
}

static bool is_on_mirror(const Rework *work, Vec3 point) {
    return work->mirror != MIRROR_NONE && *coordinate(&point, work->mirror) <= 0;
}

// How far an edge is from the surface or its line, as a part of what is allowed. The bound by its
// own length keeps a wire that is thinner than the size from losing its section.
static double sag_of(const Rework *work, const Triangle *near, uint32_t line, Vec3 a, Vec3 b,
                     double size) {
    Vec3 middle = between(a, b, 0.5), foot = line ? guide_on_line(&work->guide, near, line, middle)
                                                  : guide_on_patch(&work->guide, near, middle);
    return distance(middle, foot) / (MOST_SAG * clamp(2.5 * distance(a, b), 0.05 * size, size));
}

// A vertex on a line has no normal, and agrees with any.
static double accord_of(Vec3 a, Vec3 b) {
    return 1 - dot(a, a) * dot(b, b) + dot(a, b);
}

// The worst of some triangles.
typedef struct {
    double fit, accord, shape, length, sag;
    bool in_mirror; // an edge that is no line lies in that plane
} Verdict;

static const Verdict flawless = {.fit = 1, .accord = 1, .shape = 1};

// Adds the triangles of v, if it were at `spot`, but for those that it shares with `partner`.
static void judge_fan(const Rework *work, uint32_t v, Spot spot, uint32_t partner,
                      Verdict *verdict) {
    Vec3 at = spot.at;
    for (size_t i = 0; i < fan_count(&work->fabric, v); i++) {
        const Triangle *triangle = fan_triangle(&work->fabric, v, i);
        if (corner_of(triangle, partner) >= 0)
            continue;
        int k = corner_of(triangle, v);
        Corners c = corners_of(&work->fabric, triangle);
        c.at[k] = at;
        double shape = shape_of(c);
        verdict->shape = lesser(verdict->shape, shape);
        verdict->fit =
            lesser(verdict->fit, shape > 1e-6 ? dot(normal_of(c), triangle->normal) : -1);
        for (int j = 1; j < 3; j++) {
            int end = (k + j) % 3;
            uint32_t other = triangle->corners[end];
            verdict->length =
                greater(verdict->length, distance(at, c.at[end]) / wanted_length(work, v, other));
            verdict->accord =
                lesser(verdict->accord, accord_of(spot.normal, vertex_at(work, other)->normal));
            verdict->in_mirror |= is_on_mirror(work, at) && is_on_mirror(work, c.at[end]) &&
                                  !triangle->lines[j == 1 ? k : end];
        }
    }
}

// The same for the sag, which is dear, and so is measured only at bends and along lines.
static double fan_sag(const Rework *work, uint32_t v, Vec3 at, uint32_t partner) {
    double most = 0;
    for (size_t i = 0; i < fan_count(&work->fabric, v); i++) {
        const Triangle *triangle = fan_triangle(&work->fabric, v, i);
        int k = corner_of(triangle, v);
        for (int j = 1; j < 3; j++) {
            uint32_t other = triangle->corners[(k + j) % 3],
                     line = triangle->lines[j == 1 ? k : (k + 2) % 3];
            const Vertex *end = vertex_at(work, other);
            if (other != partner && (line || (j == 1 && (vertex_at(work, v)->bent || end->bent))))
                most = greater(
                    most, sag_of(work, triangle, line, at, end->at, wanted_length(work, v, other)));
        }
    }
    return most;
}

static bool lies_well(Verdict after, Verdict before) {
    return (after.fit > good_fit || after.fit >= before.fit) &&
           (after.accord > least_accord || after.accord >= before.accord) &&
           (!after.in_mirror || before.in_mirror);
}

static Spot spot_of(const Rework *work, uint32_t v) {
    return (Spot){vertex_at(work, v)->at, vertex_at(work, v)->normal};
}

// For a vertex that moves to `point`.
static Spot spot_near(const Rework *work, uint32_t v, Vec3 point) {
    const Vertex *vertex = vertex_at(work, v);
    const Triangle *near = fan_triangle(&work->fabric, v, 0);
    return vertex->line ? (Spot){guide_on_line(&work->guide, near, vertex->line, point)}
                        : guide_spot(&work->guide, near, point, vertex->normal, vertex->size / 2);
}

static Spot spot_between(const Rework *work, uint32_t a, uint32_t b, Edge edge) {
    const Triangle *near = &work->fabric.triangles.items[edge.triangles[0]];
    Spot from = spot_of(work, a), to = spot_of(work, b);
    Vec3 middle = between(from.at, to.at, 0.5), expected = {0};
    if (edge.line)
        return (Spot){guide_on_line(&work->guide, near, edge.line, middle)};
    if (dot(from.normal, to.normal) > 0.5)
        expected = unit(add(from.normal, to.normal));
    return guide_spot(&work->guide, near, middle, expected, distance(from.at, to.at) / 4);
}

static void put_at(Rework *work, uint32_t v, Spot spot) {
    vertex_at(work, v)->at = spot.at;
    vertex_at(work, v)->normal = spot.normal;
}

static bool rests(const Rework *work, uint32_t a, uint32_t b) {
    return vertex_at(work, a)->resting && vertex_at(work, b)->resting;
}

// Calls `edit` once for each edge of the triangles that there are at the start.
static size_t for_edges(Rework *work, bool (*edit)(Rework *, uint32_t, uint32_t)) {
    size_t count = work->fabric.triangles.count, edits = 0;
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < 3 && !work->fabric.triangles.items[i].gone; k++) {
            const Triangle *triangle = &work->fabric.triangles.items[i];
            uint32_t a = triangle->corners[k], b = triangle->corners[(k + 1) % 3];
            if ((a < b || triangle->lines[k]) && !rests(work, a, b))
                edits += edit(work, a, b);
        }
    }
    return edits;
}

typedef struct {
    uint32_t ends[2];
    double length;
} LongEdge;

static int longest_first(const void *one, const void *other) {
    const LongEdge *a = one, *b = other;
    return a->length != b->length     ? COMPARE(b->length, a->length)
           : a->ends[0] != b->ends[0] ? COMPARE(a->ends[0], b->ends[0])
                                      : COMPARE(a->ends[1], b->ends[1]);
}

// Among slivers, the step to the surface may fold one over. The vertex then waits for relaxation.
static void split_edge(Rework *work, uint32_t a, uint32_t b) {
    Edge edge = fabric_edge(&work->fabric, a, b);
    if (!edge.count)
        return;
    Vertex from = *vertex_at(work, a), to = *vertex_at(work, b);
    Spot foot = spot_between(work, a, b, edge),
         middle = {between(from.at, to.at, 0.5), foot.normal};
    uint32_t v = fabric_split(&work->fabric, a, b, middle.at);
    Vertex *vertex = vertex_at(work, v);
    vertex->line = edge.line;
    vertex->size = (from.size + to.size) / 2;
    vertex->bent = from.bent || to.bent;
    if (edge.line && edge.count == 2)
        vertex->sharp =
            from.sharp && to.sharp &&
            angle_between(work->fabric.triangles.items[edge.triangles[0]].normal,
                          work->fabric.triangles.items[edge.triangles[1]].normal) > SHARP_TURN / 2;
    Verdict before = flawless, after = flawless;
    judge_fan(work, v, middle, NONE, &before);
    judge_fan(work, v, foot, NONE, &after);
    put_at(work, v, after.fit > 0.2 || after.fit >= before.fit ? foot : middle);
}

size_t split_long_edges(Rework *work) {
    ARRAY(LongEdge) edges = {0};
    for (size_t i = 0; i < work->fabric.triangles.count; i++) {
        const Triangle *triangle = &work->fabric.triangles.items[i];
        for (int k = 0; k < 3 && !triangle->gone; k++) {
            uint32_t a = triangle->corners[k], b = triangle->corners[(k + 1) % 3];
            if ((a < b || triangle->lines[k]) && !rests(work, a, b) &&
                relative_length(work, a, b) > LONGEST_EDGE)
                PUSH(edges, (LongEdge){{a, b}, side_of(corners_of(&work->fabric, triangle), k)});
        }
    }
    sort(edges.items, edges.count, sizeof(LongEdge), longest_first);
    for (size_t i = 0; i < edges.count; i++)
        split_edge(work, edges.items[i].ends[0], edges.items[i].ends[1]);
    free(edges.items);
    return edges.count;
}

static bool match_rim(Rework *work, uint32_t a, uint32_t b) {
    Edge edge = fabric_edge(&work->fabric, a, b);
    Vec3 from = vertex_at(work, a)->at, to = vertex_at(work, b)->at;
    for (uint32_t s = 0; s < edge.count && edge.line; s++) {
        const Vertex *far = vertex_at(work, edge.far[s]);
        double part = part_along(from, to, far->at);
        if (far->line && part > 0.25 && part < 0.75 &&
            angle_between(subtract(from, far->at), subtract(to, far->at)) > 0.75 * M_PI &&
            relative_length(work, a, b) > SHORTEST_EDGE) {
            split_edge(work, a, b);
            return true;
        }
    }
    return false;
}

size_t match_rims(Rework *work) {
    return for_edges(work, match_rim);
}

// A kink or a loose end merges with a corner that is far nearer than the size. Where lines meet, as
// at the end of a step or a rim, that would draw the face between them out to a needle.
static bool may_merge(const Rework *work, uint32_t from, uint32_t to, Edge edge) {
    int sides = 0;
    for (size_t i = 0; i < fan_count(&work->fabric, from); i++) {
        const Triangle *triangle = fan_triangle(&work->fabric, from, i);
        sides += triangle->lines[corner_of(triangle, from)] != 0;
    }
    return sides <= (edge.line ? 2 : 1) && vertex_at(work, to)->fixed &&
           relative_length(work, from, to) < 0.1;
}

// A vertex leaves only along its line, and no two lines become one.
static bool may_leave(const Rework *work, uint32_t from, uint32_t to, Edge edge) {
    const Vertex *vertex = vertex_at(work, from), *target = vertex_at(work, to);
    if (!vertex->line && !vertex->fixed)
        return true;
    if (vertex->fixed ? !may_merge(work, from, to, edge) : !edge.line)
        return false;
    for (uint32_t s = 0; s < edge.count; s++)
        if (fabric_edge(&work->fabric, from, edge.far[s]).line &&
            fabric_edge(&work->fabric, to, edge.far[s]).line)
            return false;
    return !is_on_mirror(work, vertex->at) || is_on_mirror(work, target->at);
}

static bool try_collapse(Rework *work, uint32_t from, uint32_t to, Spot spot, double longest) {
    Spot ends[2] = {spot_of(work, from), spot_of(work, to)};
    Verdict before = flawless, after = flawless;
    judge_fan(work, from, spot, to, &after);
    judge_fan(work, to, spot, from, &after);
    judge_fan(work, from, ends[0], NONE, &before);
    judge_fan(work, to, ends[1], NONE, &before);
    if (after.length > greater(longest, before.length > 2 ? 1.05 * before.length : 0) ||
        !lies_well(after, before) ||
        after.shape < (work->polishing ? before.shape : lesser(0.1, before.shape / 2)) ||
        !fabric_can_collapse(&work->fabric, from, to))
        return false;
    double sag = greater(fan_sag(work, from, spot.at, to), fan_sag(work, to, spot.at, from));
    if (sag > 1 &&
        sag > greater(fan_sag(work, from, ends[0].at, NONE), fan_sag(work, to, ends[1].at, NONE)))
        return false;
    fabric_collapse(&work->fabric, from, to);
    put_at(work, to, spot);
    vertex_at(work, to)->bent |= vertex_at(work, from)->bent;
    return true;
}

static bool is_cramped(const Rework *work, uint32_t v) {
    return !vertex_at(work, v)->line && !vertex_at(work, v)->fixed &&
           fan_count(&work->fabric, v) < 5;
}

static bool collapse_edge(Rework *work, uint32_t a, uint32_t b) {
    double length = relative_length(work, a, b);
    bool cramped = is_cramped(work, a) || is_cramped(work, b);
    if (length > (cramped ? 0.9 : work->polishing ? 0.5 : SHORTEST_EDGE))
        return false;
    double longest = length < 0.5 || cramped ? 1.6 : LONGEST_EDGE;
    Edge edge = fabric_edge(&work->fabric, a, b);
    bool a_may = may_leave(work, a, b, edge), b_may = may_leave(work, b, a, edge);
    // Between very short edges, an end is as good as the middle, and needs no search.
    if (a_may && b_may && !vertex_at(work, a)->fixed && length > 0.25 &&
        try_collapse(work, a, b, spot_between(work, a, b, edge), longest))
        return true;
    return (a_may && try_collapse(work, a, b, spot_of(work, b), longest)) ||
           (b_may && try_collapse(work, b, a, spot_of(work, a), longest));
}

size_t collapse_short_edges(Rework *work) {
    size_t count = for_edges(work, collapse_edge);
    fabric_compact(&work->fabric);
    return count;
}

// How many more triangles a vertex has in a patch than equilateral ones would fill its angle.
static double excess_valence(const Rework *work, uint32_t v, uint32_t patch) {
    if (!vertex_at(work, v)->line && !vertex_at(work, v)->fixed)
        return (double)fan_count(&work->fabric, v) - 6;
    double excess = 0;
    for (size_t i = 0; i < fan_count(&work->fabric, v); i++) {
        const Triangle *triangle = fan_triangle(&work->fabric, v, i);
        if (triangle->patch == patch)
            excess += 1 - angle_at(corners_of(&work->fabric, triangle), corner_of(triangle, v)) /
                              (M_PI / 3);
    }
    return excess;
}

static bool flip_edge(Rework *work, uint32_t a, uint32_t b) {
    Edge edge = fabric_edge(&work->fabric, a, b);
    Corners flipped[2];
    if (edge.line || !fabric_can_flip(&work->fabric, a, b, flipped))
        return false;
    const Vertex *ends[4] = {vertex_at(work, a), vertex_at(work, b), vertex_at(work, edge.far[0]),
                             vertex_at(work, edge.far[1])};
    Triangle *pair[2] = {&work->fabric.triangles.items[edge.triangles[0]],
                         &work->fabric.triangles.items[edge.triangles[1]]};
    Verdict before = flawless, after = flawless;
    Vec3 normal = unit(add(pair[0]->normal, pair[1]->normal));
    for (int s = 0; s < 2; s++) {
        Corners c = corners_of(&work->fabric, pair[s]);
        before.shape = lesser(before.shape, shape_of(c));
        before.fit = lesser(before.fit, dot(normal_of(c), normal));
        after.shape = lesser(after.shape, shape_of(flipped[s]));
        after.fit = lesser(after.fit, dot(normal_of(flipped[s]), normal));
    }
    before.accord = accord_of(ends[0]->normal, ends[1]->normal);
    after.accord = accord_of(ends[2]->normal, ends[3]->normal);
    after.in_mirror = is_on_mirror(work, ends[2]->at) && is_on_mirror(work, ends[3]->at);
    if (!lies_well(after, before) || after.shape < 1e-6)
        return false;
    bool is_better = after.shape > 1.001 * before.shape;
    if (!work->polishing && lesser(before.shape, after.shape) > 0.7 * poor_shape) {
        uint32_t patch = pair[0]->patch;
        double gain = excess_valence(work, a, patch) + excess_valence(work, b, patch) -
                      excess_valence(work, edge.far[0], patch) -
                      excess_valence(work, edge.far[1], patch) - 2;
        is_better = gain > 0.3 || (gain > -0.3 && is_better);
    }
    is_better |= before.fit < 0 && after.fit > good_fit;
    if ((ends[0]->bent || ends[1]->bent) && (is_better || after.shape > poor_shape / 2)) {
        double size = wanted_length(work, a, b);
        before.sag = sag_of(work, pair[0], 0, ends[0]->at, ends[1]->at, size);
        after.sag = sag_of(work, pair[0], 0, ends[2]->at, ends[3]->at, size);
        if (greater(before.sag, after.sag) > 1)
            is_better = after.sag < (is_better ? 1 : 0.5) * before.sag;
    }
    if (is_better) {
        fabric_flip(&work->fabric, a, b);
        pair[0]->normal = pair[1]->normal = normal;
    }
    return is_better;
}

size_t flip_edges(Rework *work) {
    return for_edges(work, flip_edge);
}

// The mean of the triangles' centroids, by their area in units of the size.
static Vec3 centre_of_fan(const Rework *work, uint32_t v) {
    Vec3 sum = {0};
    double total = 0;
    for (size_t i = 0; i < fan_count(&work->fabric, v); i++) {
        const Triangle *triangle = fan_triangle(&work->fabric, v, i);
        Corners c = corners_of(&work->fabric, triangle);
        double size = 0;
        for (int k = 0; k < 3; k++)
            size += vertex_at(work, triangle->corners[k])->size;
        double weight = work->polishing ? 1 : norm(area_of(c)) / square(size);
        sum = add_scaled(sum, weight, subtract(centroid_of(c), vertex_at(work, v)->at));
        total += weight;
    }
    // The centroids move with the vertex, by a third as much.
    return add_scaled(vertex_at(work, v)->at, total > 0 ? 1.5 / total : 0, sum);
}

// Between the neighbours on the line, by the sizes. On the rim of a thin panel it is rather across
// from a vertex of the other line, so that the long triangles there have no blunt angle.
static Vec3 centre_on_line(Rework *work, uint32_t v) {
    const Vertex *vertex = vertex_at(work, v), *across = NULL;
    uint32_t ends[2] = {v, v}, count = 0;
    fabric_ring(&work->fabric, v, &work->ring);
    for (size_t i = 0; i < work->ring.count; i++) {
        uint32_t other = work->ring.items[i];
        const Vertex *next = vertex_at(work, other);
        if (fabric_edge(&work->fabric, v, other).line)
            ends[count++ > 0] = other;
        else if (next->line && (!across || distance_squared(next->at, vertex->at) <
                                               distance_squared(across->at, vertex->at)))
            across = next;
    }
    Vec3 a = vertex_at(work, ends[0])->at, b = vertex_at(work, ends[1])->at;
    double first = wanted_length(work, v, ends[0]),
           part = first / (first + wanted_length(work, v, ends[1]));
    if (across) {
        double facing = part_along(a, b, across->at);
        if (facing > 0.2 && facing < 0.8 &&
            distance(between(a, b, facing), across->at) < 0.3 * vertex->size)
            part = 0.2 * part + 0.8 * facing;
    }
    return add_scaled(vertex->at, part - part_along(a, b, vertex->at), subtract(b, a));
}

static bool try_move(Rework *work, uint32_t v, Vec3 target, Verdict before) {
    Vec3 from = vertex_at(work, v)->at;
    Spot spot = spot_near(work, v, target);
    Verdict after = flawless;
    judge_fan(work, v, spot, NONE, &after);
    if (!lies_well(after, before) || is_on_mirror(work, spot.at) != is_on_mirror(work, from) ||
        (work->polishing && after.shape < lesser(before.shape, good_shape)))
        return false;
    double sag = fan_sag(work, v, spot.at, NONE);
    if (sag > 1 && sag > fan_sag(work, v, from, NONE))
        return false;
    put_at(work, v, spot);
    return true;
}

static void relax_vertex(Rework *work, uint32_t v) {
    Spot from = spot_of(work, v);
    Vec3 step = vertex_at(work, v)->line
                    ? subtract(centre_on_line(work, v), from.at)
                    : tangential(subtract(centre_of_fan(work, v), from.at), from.normal);
    Verdict before = flawless;
    judge_fan(work, v, from, NONE, &before);
    if (try_move(work, v, add(from.at, step), before) ||
        try_move(work, v, add_scaled(from.at, 0.4, step), before) || !work->polishing)
        return;
    // One that has waited since its split must reach the surface now.
    Spot foot = spot_near(work, v, from.at);
    if (is_on_mirror(work, foot.at) == is_on_mirror(work, from.at))
        put_at(work, v, foot);
}

void relax_vertices(Rework *work) {
    for (uint32_t v = 0; v < work->fabric.vertices.count; v++)
        if (fan_count(&work->fabric, v) && !vertex_at(work, v)->fixed &&
            !vertex_at(work, v)->resting)
            relax_vertex(work, v);
}
