#include "mesh/body/surface/cover.h"

#include "mesh/body/surface/flaws.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/lines.h"
#include "mesh/body/surface/rework.h"
#include "mesh/body/surface/sizes.h"

// Rounds: at most to come near the sizes; then with the sizes held; then for the angles alone.
enum { MOST_APPROACHES = 16, SETTLINGS = 6, POLISHINGS = 3 };
// How often triangles that cross are made smaller, and how often all are.
enum { MOST_REFINEMENTS = 10, MOST_ATTEMPTS = 3 };
// Refinement that has made so many times the triangles is not going to help.
enum { MOST_REFINED = 4 };

static void look(Rework *work) {
    guide_locate(&work->guide, &work->fabric);
    sizes_mark_bends(&work->fabric);
}

// Returns the part of the triangles that it split or collapsed.
static double rework_once(Rework *work) {
    size_t edits = work->polishing ? 0 : split_long_edges(work);
    edits += collapse_short_edges(work);
    for (int i = 0; i < 2 && flip_edges(work); i++) {
    }
    relax_vertices(work);
    look(work);
    return (double)edits / (double)work->fabric.triangles.count;
}

static bool is_too_fine(const Rework *work) {
    return work->fabric.triangles.count > MOST_NEW_TRIANGLES;
}

static void settle(Rework *work) {
    for (int i = 0; i < SETTLINGS + POLISHINGS && !is_too_fine(work); i++) {
        work->polishing = i >= SETTLINGS;
        if (i == SETTLINGS)
            match_rims(work);
        rework_once(work);
    }
    work->polishing = false;
}

// The two sides of a thin curved wall cross if their triangles are too large. Returns whether any
// did, and lets the vertices elsewhere rest, lest new ones cross. The fabric's triangles are the
// result's facets.
static bool shrink_crossings(Rework *work, const Body *result, double growth) {
    Indices pairs = find_crossings(result);
    for (size_t v = 0; v < work->fabric.vertices.count; v++)
        work->fabric.vertices.items[v].resting = true;
    for (size_t i = 0; i < pairs.count; i++) {
        const Triangle *triangle = &work->fabric.triangles.items[pairs.items[i]];
        Corners c = corners_of(&work->fabric, triangle);
        double size = 0.6 * greater(side_of(c, 0), greater(side_of(c, 1), side_of(c, 2)));
        for (int k = 0; k < 3; k++) {
            Vertex *vertex = &work->fabric.vertices.items[triangle->corners[k]];
            vertex->size = lesser(vertex->size, size);
            vertex->resting = false;
        }
    }
    sizes_grade(&work->fabric, growth);
    free(pairs.items);
    return pairs.count > 0;
}

static bool attempt(const Body *body, MirrorAxis mirror, FacetSizes sizes, Body *result,
                    Error *error) {
    Rework work = {.fabric = lined_fabric(body, sizes.smallest), .mirror = mirror};
    work.guide = guide_create(body, &work.fabric);
    look(&work);
    for (int i = 0, calm = 0; i < MOST_APPROACHES && calm < 2 && !is_too_fine(&work); i++) {
        sizes_estimate(&work.fabric, &work.guide, sizes);
        calm += rework_once(&work) < 0.05;
    }
    bool crosses = true;
    size_t most = MOST_REFINED * work.fabric.triangles.count + 10000;
    for (int i = 0; i <= MOST_REFINEMENTS && crosses && work.fabric.triangles.count < most; i++) {
        settle(&work);
        fabric_store(&work.fabric, result);
        crosses = shrink_crossings(&work, result, sizes.growth);
    }
    Vec3 place;
    bool sound = false;
    if (is_too_fine(&work))
        error_record(error, STATUS_BAD_INPUT,
                     "the surface would need over %d triangles; ask for fewer cells",
                     MOST_NEW_TRIANGLES);
    else if ((crosses && has_crossing(result, &place)) || has_pinch(result, mirror, &place))
        error_record(error, STATUS_BAD_INPUT,
                     "new triangles cross each other near " PLACE
                     "; thicken the wall or widen the gap there, or ask for more cells",
                     PLACE_OF(place));
    else
        sound = true;
    guide_release(&work.guide);
    fabric_release(&work.fabric);
    free(work.ring.items);
    return sound;
}

bool cover_surface(Body *body, MirrorAxis mirror, FacetSizes sizes, Error *error) {
    Body result = {.dimension = 3};
    bool covered = false;
    for (int i = 0; i < MOST_ATTEMPTS && !covered; i++) {
        covered = attempt(body, mirror, sizes, &result, error);
        if (result.facets.count == 0 || result.facets.count > MOST_NEW_TRIANGLES / 10)
            break;
        sizes.largest *= 0.7;
        sizes.smallest *= 0.5;
        sizes.sharp *= 0.7;
        sizes.turn *= 0.7;
    }
    for (size_t i = 0; i < body->parts.count; i++)
        PUSH(result.parts, body->parts.items[i]);
    body_release(body);
    *body = result;
    return covered;
}
