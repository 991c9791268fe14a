// Points that add nothing are dropped, so that a straight stretch is one segment however it was
// given. Each point left is then a corner, or a knot of a spline that runs tangentially into any
// straight segment.
#include "mesh/body/outline/curve.h"

#include "mesh/body/outline/limits.h"

// Sides are -1 for the one before a knot, and 1 for the one after.
static size_t beside(const Curve *curve, size_t k, int side) {
    return (side > 0 ? k + 1 : k + curve->knots.count - 1) % curve->knots.count;
}

static Vec3 chord(const Curve *curve, size_t arc) {
    return subtract(curve->knots.items[beside(curve, arc, 1)].point, curve->knots.items[arc].point);
}

double arc_length(const Curve *curve, size_t arc) {
    return norm(chord(curve, arc));
}

static double length_beside(const Curve *curve, size_t k, int side) {
    return arc_length(curve, side > 0 ? k : beside(curve, k, -1));
}

static double turn_at(const Curve *curve, size_t k) {
    return angle_between(chord(curve, beside(curve, k, -1)), chord(curve, k));
}

// Rounded coordinates make close points zigzag. Returns the width of that band, if there is one.
static double noise_of(const Curve *curve, double size) {
    size_t zigzags = 0;
    double sum = 0;
    for (size_t k = 0; k < curve->knots.count; k++) {
        double turn = turn_at(curve, k), rise = fabs(turn) / (1 / length_beside(curve, k, -1) +
                                                              1 / length_beside(curve, k, 1));
        if (turn * turn_at(curve, beside(curve, k, 1)) < 0 && rise < LARGEST_NOISE * size) {
            zigzags++;
            sum += square(rise);
        }
    }
    return zigzags < 16 ? 0 : lesser(4 * sqrt(sum / (double)zigzags), LARGEST_NOISE * size);
}

// Douglas and Peucker's rule: between two kept knots, keep the furthest from their chord, until
// none is further than `tolerance`.
static void keep_telling_knots(const Curve *curve, double tolerance, bool *kept) {
    const Knot *knots = curve->knots.items;
    for (size_t from = 0; from < curve->arcs;) {
        size_t to = from + 1, furthest = from;
        while (!kept[to])
            to++;
        double most = tolerance;
        for (size_t k = from + 1; k < to; k++) {
            double off = distance_to_segment(knots[k].point, knots[from].point,
                                             knots[to % curve->knots.count].point);
            // Of a row that is parallel to the chord, take an end, whatever the rounding.
            if (off > most + (furthest > from) * 1e-3 * tolerance) {
                most = off;
                furthest = k;
            }
        }
        kept[furthest] = true;
        from = furthest == from ? to : from;
    }
}

// Reads only the curve's own arcs, and drops any image.
static void thin_out(Curve *curve, double size) {
    bool *kept = NEW(bool, curve->arcs + 1), half = curve->arcs < curve->knots.count;
    for (size_t k = 0; k < curve->arcs; k++)
        kept[k] = curve->knots.items[k].pinned || fabs(turn_at(curve, k)) > CORNER_TURN;
    kept[0] = kept[curve->arcs] = true;
    keep_telling_knots(curve, greater(WELD_DISTANCE * size, noise_of(curve, size)), kept);
    size_t count = 0, end = curve->arcs + half;
    for (size_t k = 0; k < end; k++)
        count += kept[k];
    bool too_few = count < 3; // to enclose anything
    count = 0;
    for (size_t k = 0; k < end; k++)
        if (kept[k] || too_few)
            curve->knots.items[count++] = curve->knots.items[k];
    curve->knots.count = count;
    curve->arcs = count - half;
    free(kept);
}

static void add_image(Curve *curve, MirrorAxis axis) {
    for (size_t k = curve->arcs - 1; k > 0 && curve->arcs < curve->knots.count; k--) {
        Knot image = curve->knots.items[k];
        image.point = at_height(image.point, axis, -height(image.point, axis));
        PUSH(curve->knots, image);
    }
}

// What the turns of a curve's knots say of it.
typedef struct {
    const Curve *curve;
    double *turns;
    bool *corners;
} Bends;

// The part of the turn at a knot that the curvature at its neighbour accounts for.
static double explained(const Bends *b, size_t k, int side) {
    size_t next = beside(b->curve, k, side);
    if (b->corners[next] || b->turns[next] * b->turns[k] <= 0)
        return 0;
    double near = length_beside(b->curve, k, side);
    return fabs(b->turns[next]) * near / (near + length_beside(b->curve, next, side));
}

// How many knots in a row, up to two, go on turning the same way on one side.
static int run_beside(const Bends *b, size_t k, int side) {
    int run = 0;
    for (size_t at = k; run < 2 && explained(b, at, side) > 0; at = beside(b->curve, at, side))
        run++;
    return run;
}

// A cone meets a cylinder with a turn that is small, but stands alone: a curve has three in a row.
static void find_corners(Bends *b) {
    size_t count = b->curve->knots.count;
    for (size_t k = 0; k < count; k++)
        b->corners[k] = fabs(b->turns[k]) > CORNER_TURN;
    bool *found = NEW(bool, count);
    for (int pass = 0; pass < 2; pass++) {
        for (size_t k = 0; k < count; k++) {
            double turn = fabs(b->turns[k]);
            found[k] = pass == 0
                           ? turn > 5 * (explained(b, k, -1) + explained(b, k, 1)) + KINK_TURN
                           : turn > KINK_TURN && run_beside(b, k, -1) + run_beside(b, k, 1) < 2;
        }
        for (size_t k = 0; k < count; k++)
            b->corners[k] |= found[k];
    }
    free(found);
}

// True if the knot gives the segment on one side of it no reason to bend: the turn there belongs to
// the shorter segment on its other side.
static bool leaves_straight(const Bends *b, size_t k, int side) {
    double own = length_beside(b->curve, k, side), other = length_beside(b->curve, k, -side),
           turn = fabs(b->turns[k]);
    return b->corners[k] || turn * lesser(own, other) < WELD_DISTANCE * own || own > 6 * other ||
           (own > 1.5 * other && turn - explained(b, k, -side) < turn * own / (own + other) / 3);
}

static bool is_straight(const Bends *b, size_t arc) {
    return leaves_straight(b, arc, 1) && leaves_straight(b, beside(b->curve, arc, 1), -1);
}

// How a knot joins its two arcs.
typedef enum { BROKEN, ALONG_LINE, FREE } Joint;

static Joint first_tangent(Curve *curve, const Bends *b, size_t k) {
    size_t before = beside(curve, k, -1);
    bool from_line = is_straight(b, before), to_line = is_straight(b, k);
    double turn = b->turns[k], in = arc_length(curve, before), out = arc_length(curve, k);
    if (b->corners[k] || (from_line && to_line) ||
        (from_line != to_line &&
         fabs(turn) > 3 * explained(b, k, from_line ? 1 : -1) + 4 * KINK_TURN))
        return BROKEN;
    double trail = from_line ? 0 : to_line ? turn : atan2(in * sin(turn), out + in * cos(turn));
    curve->knots.items[before].trail = trail;
    curve->knots.items[k].lead = turn - trail;
    return from_line || to_line ? ALONG_LINE : FREE;
}

// Turns the tangent until the curvature is the same on both sides, as in a spline. It stays between
// the two chords, so that the curve does not swing out.
static void match_curvature(Curve *curve, size_t k, double turn) {
    size_t previous = beside(curve, k, -1);
    Knot *before = &curve->knots.items[previous], *after = &curve->knots.items[k];
    double in = arc_length(curve, previous), out = arc_length(curve, k),
           jump = (2 * sin(after->lead) - sin(after->trail)) / out -
                  (2 * sin(before->trail) - sin(before->lead)) / in;
    before->trail =
        clamp(before->trail + jump / (2 / in + 2 / out), lesser(turn, 0), greater(turn, 0));
    after->lead = turn - before->trail;
}

static void set_tangents(Curve *curve, const Bends *b) {
    enum { SWEEPS = 20 }; // each at least halves the jumps
    size_t count = curve->knots.count;
    Knot *knots = curve->knots.items;
    Joint *joints = NEW(Joint, count);
    for (size_t k = 0; k < count; k++)
        joints[k] = first_tangent(curve, b, k);
    for (int sweep = 0; sweep <= SWEEPS; sweep++) {
        for (size_t k = 0; k < count && sweep > 0; k++)
            if (joints[k] == FREE)
                match_curvature(curve, k, b->turns[k]);
        for (size_t k = 0; k < count; k++) // an arc that ends at a corner is a circle's
            if (joints[k] == BROKEN)
                knots[k].lead = knots[k].trail;
            else if (joints[beside(curve, k, 1)] == BROKEN)
                knots[k].trail = knots[k].lead;
    }
    for (size_t k = 0; k < count; k++) {
        knots[k].corner = fabs(b->turns[k] - knots[k].lead - knots[beside(curve, k, -1)].trail);
        knots[k].pinned |= knots[k].corner > KINK_TURN;
    }
    free(joints);
}

static void fit(Curve *curve) {
    size_t count = curve->knots.count;
    Bends bends = {curve, NEW(double, count), NEW(bool, count)};
    for (size_t k = 0; k < count; k++)
        bends.turns[k] = turn_at(curve, k);
    find_corners(&bends);
    set_tangents(curve, &bends);
    free(bends.turns);
    free(bends.corners);
}

// Follows the segments from a point, and uses them up. `leaving` is 1 + the segment out of each.
static Curve trace_curve(const Body *body, uint32_t start, uint32_t *leaving) {
    Curve curve = {0};
    uint32_t at = start;
    while (leaving[at]) {
        const Facet *facet = &body->facets.items[leaving[at] - 1];
        PUSH(curve.knots, (Knot){body->points.items[at], facet->part});
        leaving[at] = 0;
        at = facet->corners[1];
    }
    curve.arcs = curve.knots.count;
    if (at != start) {
        PUSH(curve.knots, (Knot){body->points.items[at], .pinned = true});
        curve.knots.items[0].pinned = true;
    }
    for (size_t k = 0; k < curve.arcs; k++)
        curve.knots.items[k].pinned |=
            curve.knots.items[k].part != curve.knots.items[beside(&curve, k, -1)].part;
    return curve;
}

Curves outline_curves(const Body *body, MirrorAxis axis, bool smooth) {
    Curves curves = {0};
    double size = box_diagonal(body_box(body));
    uint32_t *leaving = NEW(uint32_t, body->points.count);
    for (uint32_t s = 0; s < body->facets.count; s++)
        leaving[body->facets.items[s].corners[0]] = s + 1;
    for (int loops = 0; loops < 2; loops++) // first the pieces that start on the plane
        for (uint32_t p = 0; p < body->points.count; p++)
            if (leaving[p] && (loops || height(body->points.items[p], axis) == 0))
                PUSH(curves, trace_curve(body, p, leaving));
    free(leaving);
    for (size_t c = 0; c < curves.count; c++) {
        Curve *curve = &curves.items[c];
        if (smooth)
            thin_out(curve, size);
        add_image(curve, axis);
        if (smooth)
            fit(curve);
        for (size_t k = 0; k < curve->knots.count && !smooth; k++) {
            curve->knots.items[k].pinned = true;
            curve->knots.items[k].corner = fabs(turn_at(curve, k));
        }
    }
    return curves;
}

void curves_release(Curves *curves) {
    for (size_t c = 0; c < curves->count; c++)
        free(curves->items[c].knots.items);
    free(curves->items);
}

// A cubic whose handles are as long as those that follow a circle best.
Vec3 curve_point(const Curve *curve, size_t arc, double share) {
    const Knot *knot = &curve->knots.items[arc];
    Vec3 along = chord(curve, arc), right = {along.y, -along.x, 0};
    double first = 1 / (3 * square(cos(knot->lead / 2))),
           second = 1 / (3 * square(cos(knot->trail / 2))), a = 3 * share * square(1 - share),
           b = 3 * square(share) * (1 - share);
    double forward = a * first * cos(knot->lead) + b * (1 - second * cos(knot->trail)) +
                     share * square(share),
           aside = a * first * sin(knot->lead) + b * second * sin(knot->trail);
    return add_scaled(add_scaled(knot->point, forward, along), aside, right);
}
