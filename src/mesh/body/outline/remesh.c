// Finds the wanted length of a segment at close stations along each curve, limits how fast it
// changes, and then spaces the new points evenly in the count of such lengths.
#include "mesh/body/remesh.h"

#include "mesh/body/outline/curve.h"
#include "mesh/body/outline/limits.h"

enum {
    MOST_TRIES = 8,     // at halving the segments that cut through a thin body
    FEWEST_IN_LOOP = 8, // segments, however small the loop is
    SHORT_SPAN = 12,    // segments between pinned points
};

typedef struct {
    size_t arc;
    double share;
    double step;  // the distance to the next station
    double size;  // the wanted length
    double count; // of such lengths from the first station
    bool pinned;
} Station;

typedef ARRAY(Station) Stations;

// A place that needs segments shorter than the sizes ask for.
typedef struct {
    Vec3 point;
    double size;
} Narrow;

typedef struct {
    FacetSizes sizes;
    ARRAY(Narrow) narrows;
} Sizing;

static double arc_size(const Curve *curve, size_t arc, const FacetSizes *sizes) {
    const Knot *knot = &curve->knots.items[arc];
    double turn = fabs(knot->lead) + fabs(knot->trail);
    return turn > 0
               ? clamp(sizes->turn * arc_length(curve, arc) / turn, sizes->smallest, sizes->largest)
               : sizes->largest;
}

// The length of the curve from a pinned knot to the next one.
static double span_from(const Curve *curve, size_t k) {
    double length = 0;
    do {
        length += arc_length(curve, k);
        k = (k + 1) % curve->knots.count;
    } while (!curve->knots.items[k].pinned);
    return length;
}

// The wanted length at each knot, for its own sake.
static double *knot_sizes(const Curve *curve, const Sizing *sizing) {
    const FacetSizes *sizes = &sizing->sizes;
    size_t count = curve->knots.count;
    double *wanted = NEW(double, count), perimeter = 0;
    for (size_t k = 0; k < count; k++)
        perimeter += arc_length(curve, k);
    for (size_t k = 0; k < count; k++) {
        const Knot *knot = &curve->knots.items[k];
        wanted[k] =
            lesser(arc_size(curve, k, sizes), arc_size(curve, (k + count - 1) % count, sizes));
        wanted[k] = lesser(wanted[k], perimeter / FEWEST_IN_LOOP);
        if (knot->corner > KINK_TURN && sizes->sharp > 0)
            wanted[k] = lesser(wanted[k], sizes->sharp * greater(1, CORNER_TURN / knot->corner));
    }
    for (size_t k = 0; k < count; k++) { // a short span is a short segment, for its neighbours too
        if (!curve->knots.items[k].pinned)
            continue;
        size_t end = (k + 1) % count;
        while (!curve->knots.items[end].pinned)
            end = (end + 1) % count;
        double span = greater(span_from(curve, k), sizes->smallest);
        wanted[k] = lesser(wanted[k], span);
        wanted[end] = lesser(wanted[end], span);
    }
    return wanted;
}

// Twice round the ring each way, so that its start is no special place.
static void limit_growth(Station *stations, size_t count, double growth) {
    for (size_t k = 0; k < 2 * count; k++) {
        Station *from = &stations[k % count], *to = &stations[(k + 1) % count];
        to->size = lesser(to->size, from->size + growth * from->step);
    }
    for (size_t k = 2 * count; k > 0; k--) {
        Station *from = &stations[k % count], *to = &stations[(k - 1) % count];
        to->size = lesser(to->size, from->size + growth * to->step);
    }
}

static double narrow_size(const Sizing *sizing, Vec3 point) {
    double size = INFINITY;
    for (size_t n = 0; n < sizing->narrows.count; n++) {
        const Narrow *narrow = &sizing->narrows.items[n];
        size = lesser(size, narrow->size + sizing->sizes.growth * distance(point, narrow->point));
    }
    return size;
}

// Stations round the whole ring, a quarter of the wanted length apart.
static Stations survey(const Curve *curve, const Sizing *sizing) {
    size_t count = curve->knots.count;
    double *wanted = knot_sizes(curve, sizing), growth = sizing->sizes.growth;
    Station *knots = NEW(Station, count);
    for (size_t k = 0; k < count; k++)
        knots[k] = (Station){.step = arc_length(curve, k), .size = wanted[k]};
    limit_growth(knots, count, growth);
    Stations stations = {0};
    for (size_t k = 0; k < count; k++) {
        double length = knots[k].step, most = arc_size(curve, k, &sizing->sizes), share = 0;
        while (share < 1) {
            Vec3 point = curve_point(curve, k, share);
            double size = lesser(knots[k].size + growth * length * share,
                                 knots[(k + 1) % count].size + growth * length * (1 - share));
            size = lesser(lesser(size, most), narrow_size(sizing, point));
            double next = lesser(share + lesser(size / length, 1) / 4, 1);
            next = next > 1 - 1e-9 ? 1 : next;
            PUSH(stations, (Station){k, share, distance(point, curve_point(curve, k, next)), size,
                                     .pinned = share == 0 && curve->knots.items[k].pinned});
            share = next;
        }
    }
    limit_growth(stations.items, stations.count, growth);
    free(knots);
    free(wanted);
    return stations;
}

// The stations of the curve's own arcs, from a pinned one if there is any, and then the last end.
static Stations route(const Curve *curve, const Sizing *sizing) {
    Stations ring = survey(curve, sizing), path = {0};
    size_t first = 0;
    while (first < ring.count && !ring.items[first].pinned)
        first++;
    double count = 0;
    for (size_t k = 0; k <= ring.count && ring.count > 0; k++) {
        Station station = ring.items[(first + k) % ring.count];
        station.count = count;
        PUSH(path, station);
        if (station.arc == curve->arcs)
            break;
        count += 2 * station.step / (station.size + ring.items[(first + k + 1) % ring.count].size);
    }
    free(ring.items);
    return path;
}

// Adds the points from one pinned station up to, but without, the next.
static void fill_span(const Curve *curve, const Station *from, const Station *to, Body *out) {
    double total = to->count - from->count;
    size_t segments = (size_t)greater(1, ceil(total - 1e-3));
    // Rounding up shortens the segments. In a short span that would show as a jump at its ends, so
    // the middle takes more of it.
    double slack = segments < SHORT_SPAN ? ((double)segments / total - 1) / (4 * M_PI) : 0;
    const Station *at = from;
    for (size_t k = 0; k < segments; k++) {
        double even = (double)k / (double)segments,
               count = from->count + total * (even + lesser(slack, 0.05) * sin(2 * M_PI * even));
        while (at + 1 < to && at[1].count <= count)
            at++;
        double end = at[1].share > 0 ? at[1].share : 1,
               share =
                   at->share + (end - at->share) * (count - at->count) / (at[1].count - at->count);
        uint32_t index = (uint32_t)out->points.count;
        PUSH(out->points,
             k == 0 ? curve->knots.items[at->arc].point : curve_point(curve, at->arc, share));
        PUSH(out->facets, (Facet){{index, index + 1}, curve->knots.items[at->arc].part});
    }
}

static void cover(const Curve *curve, const Sizing *sizing, Body *out) {
    Stations path = route(curve, sizing);
    uint32_t start = (uint32_t)out->points.count;
    for (size_t from = 0, to = 1; to < path.count; to++)
        if (path.items[to].pinned || to + 1 == path.count) {
            fill_span(curve, &path.items[from], &path.items[to], out);
            from = to;
        }
    if (curve->arcs < curve->knots.count)
        PUSH(out->points, curve->knots.items[curve->arcs].point);
    else if (out->facets.count > 0)
        out->facets.items[out->facets.count - 1].corners[1] = start;
    free(path.items);
}

// Notes the segments that cross another or dip through the mirror plane. True if there are any.
static bool find_narrows(const Body *body, MirrorAxis axis, Sizing *sizing) {
    SegmentTree tree = segment_tree(body);
    Indices near = {0};
    size_t known = sizing->narrows.count;
    for (size_t s = 0; s < body->facets.count; s++) {
        Vec3 a = segment_end(body, s, 0), b = segment_end(body, s, 1), place;
        bool crosses = lesser(height(a, axis), height(b, axis)) < 0 ||
                       greater(height(a, axis), height(b, axis)) <= 0;
        segments_near(&tree, a, b, 0, &near);
        for (size_t k = 0; k < near.count && !crosses; k++)
            crosses = segments_cross(body, s, near.items[k], &place);
        if (crosses)
            PUSH(sizing->narrows, (Narrow){scale(0.5, add(a, b)), distance(a, b) / 2});
    }
    free(near.items);
    free(tree.boxes);
    return sizing->narrows.count > known;
}

static void cover_all(const Curves *curves, const Sizing *sizing, Body *out) {
    out->points.count = out->facets.count = 0;
    for (size_t c = 0; c < curves->count; c++)
        cover(&curves->items[c], sizing, out);
}

void outline_remesh(const Body *body, MirrorAxis mirror, FacetSizes sizes, Body *remeshed) {
    *remeshed = body_copy(body);
    Sizing sizing = {sizes};
    Curves curves = outline_curves(body, mirror, true);
    bool crosses = true;
    for (int tries = 0; tries < MOST_TRIES && crosses; tries++) {
        cover_all(&curves, &sizing, remeshed);
        crosses = find_narrows(remeshed, mirror, &sizing);
    }
    curves_release(&curves);
    if (crosses) { // the smooth curves themselves do, which the given segments cannot
        sizing.narrows.count = 0;
        curves = outline_curves(body, mirror, false);
        cover_all(&curves, &sizing, remeshed);
        curves_release(&curves);
    }
    free(sizing.narrows.items);
}
