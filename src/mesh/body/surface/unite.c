#include "mesh/body/surface/unite.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/flaws.h"
#include "mesh/body/surface/halve.h"
#include "mesh/body/surface/hull.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/offset.h"
#include "mesh/body/surface/stitch.h"
#include "mesh/body/surface/tidy.h"

enum { MOST_RANKS = 6, TIDYINGS = 5 };

// How far from their places the file's points seem to be.
static double noise_of(const Tally *tally, double size) {
    return clamp(tally->widest_weld, ROUNDING * size, WIDEST_CRACK * size / 4);
}

static bool barely_cross(Corners a, Corners b, double noise) {
    Vec3 normal = normal_of(a);
    double most = 0;
    for (int k = 0; k < 3; k++)
        most = greater(most, fabs(dot(normal, subtract(b.at[k], a.at[0]))));
    return most > 0 && most < 4 * noise;
}

bool rank_parts(Body *body, double size, const Tally *tally) {
    if (body->parts.count < 2)
        return false;
    double noise = noise_of(tally, size);
    Indices pairs = find_crossings(body);
    bool needed = false;
    for (size_t i = 0; i < pairs.count; i++) {
        uint32_t a = pairs.items[i], b = pairs.items[i ^ 1];
        needed |= body->facets.items[a].part != body->facets.items[b].part &&
                  barely_cross(facet_corners(body, a), facet_corners(body, b), noise);
    }
    free(pairs.items);
    if (!needed)
        return false;
    Body outward = body_copy(body);
    edges_orient(&outward);
    Vec3 *steps = offset_steps(&outward);
    double *ranks = NEW(double, body->points.count), last = (double)body->parts.count - 1;
    for (uint32_t side = 0; side < 3 * body->facets.count; side++) {
        double *rank = &ranks[side_corner(body, side, 0)];
        uint32_t part = body->facets.items[side / 3].part;
        *rank = greater(*rank, 1 - part / last);
    }
    double most = lesser(2 * noise * lesser(last, MOST_RANKS), WIDEST_CRACK * size / 2);
    for (size_t i = 0; i < body->points.count; i++)
        body->points.items[i] = add_scaled(body->points.items[i], most * ranks[i], steps[i]);
    free(ranks);
    free(steps);
    body_release(&outward);
    return true;
}

// Tidies a copy as boldly as leaves it sound, and loses nothing of the hull. Returns as
// unite_solids() does.
static double tidy_soundly(const Body *hull, double height, double step, Body *result, Tally *tally,
                           Vec3 *place) {
    for (int i = 0; i < TIDYINGS; i++) {
        body_release(result);
        *result = body_copy(hull);
        tally->smoothed = tidy_slivers(result, MIRROR_NONE, height, step);
        if (!has_pinch(result, MIRROR_NONE, place) && !has_crossing(result, place)) {
            double lost = tally->smoothed ? farthest_from(hull, result, place) : 0;
            if (lost <= 4 * greater(height, step))
                return lost;
        }
        height /= step > height ? 1 : 5;
        step = 0;
    }
    return -1;
}

static Hull swollen_hull(const Body *hull, double size, double by, double neck) {
    Body body = body_copy(hull);
    // The normals of slivers are noise, along which nothing should grow.
    tidy_slivers(&body, MIRROR_NONE, ROUNDING * size, 0);
    offset_solids(&body, by, neck);
    Tally unsaid = {0};
    rank_parts(&body, size, &unsaid);
    stitch_exactly(&body, &unsaid);
    Hull grown;
    hull_find(&body, 0, &grown, &unsaid, &(Error){0});
    body_release(&body);
    return grown;
}

static double shortest_edge(const Body *body) {
    double least = INFINITY;
    for (size_t i = 0; i < 3 * body->facets.count; i++)
        least = lesser(least, side_of(facet_corners(body, i / 3), (int)(i % 3)));
    return least;
}

// Faces that rounding has parted need only the least growth, and may then still share a point.
// Solids that really touch only along an edge are left with a hairline by that, and so get a neck.
double unite_solids(const Body *hull, double size, Body *result, Tally *tally, Vec3 *place) {
    double noise = noise_of(tally, size), height = greater(LOWEST_SLIVER * size, 2 * noise),
           gap = greater(NARROWEST_GAP * size, noise), lost = -1, neck = NECK * size,
           step = tally->crossings || tally->sheets ? LOWEST_STEP * size : 0;
    const struct {
        double by, neck, least_edge;
    } ways[] = {{0},
                {gap / 8, gap / 8, 5 * height},
                {gap / 8, neck},
                {gap, neck},
                {WIDEST_CRACK * size, neck}};
    for (size_t i = 0; i < LENGTH(ways) && lost < 0; i++) {
        Hull grown =
            i ? swollen_hull(hull, size, ways[i].by, ways[i].neck) : (Hull){body_copy(hull)};
        for (int j = 0; i > 1 && j < 2 && has_pinch(&grown.body, MIRROR_NONE, place); j++) {
            Hull next = swollen_hull(&grown.body, size, gap / 8, neck);
            hull_release(&grown);
            grown = next;
        }
        tally->was_swollen = i > 0;
        if (grown.body.facets.count)
            lost = tidy_soundly(&grown.body, height, step, result, tally, place);
        if (lost >= 0 &&
            (shortest_edge(result) < ways[i].least_edge || has_gap(result, gap, place)))
            lost = -1;
        hull_release(&grown);
    }
    return lost;
}

bool cut_soundly(Body *body, MirrorAxis mirror, double size, Vec3 *place) {
    for (int i = 0; i < TIDYINGS; i++) {
        Body half = body_copy(body);
        double height = LOWEST_SLIVER * size * pow(0.2, i);
        keep_half(&half, mirror, height / 2);
        tidy_slivers(&half, mirror, height, 0);
        if (!has_pinch(&half, mirror, place) && !has_crossing(&half, place)) {
            body_release(body);
            *body = half;
            return true;
        }
        body_release(&half);
    }
    return false;
}
