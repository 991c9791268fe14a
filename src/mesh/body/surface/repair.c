// Stitch, fill, simplify, take the hull, thicken sheets, tidy, halve, check and measure.
#include "mesh/body/surface/repair.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/flaws.h"
#include "mesh/body/surface/halve.h"
#include "mesh/body/surface/hull.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/offset.h"
#include "mesh/body/surface/sheets.h"
#include "mesh/body/surface/simplify.h"
#include "mesh/body/surface/stitch.h"
#include "mesh/body/surface/tidy.h"

typedef struct {
    MirrorAxis mirror;
    double size;
    bool was_half;
    Body given; // with the holes' fillings, from which there is nothing to move
    Tally tally;
} Repair;

// Moves a half's cap to the end, where the hull does not count it as hidden. Returns what is
// before.
static size_t put_cap_last(Body *body, size_t count, MirrorAxis mirror) {
    for (size_t i = count; i-- > 0;) {
        if (!is_in_mirror(facet_corners(body, i), mirror))
            continue;
        Facet cap = body->facets.items[i];
        body->facets.items[i] = body->facets.items[--count];
        body->facets.items[count] = cap;
    }
    return count;
}

static bool find_solid_hull(Repair *r, Body *body, Hull *hull, Error *error) {
    Tally *tally = &r->tally, unsaid = {0};
    stitch_cracks(body, r->size, tally);
    if (body->facets.count > MOST_TRIANGLES * (size_t)(r->was_half ? 2 : 1)) {
        tally->simplified_from = body->facets.count;
        simplify_surface(body, SIMPLIFYING_DISTANCE * r->size);
        tally->simplified_to = body->facets.count;
    }
    if (!body->facets.count)
        return refuse(error, "no triangle has an area");
    size_t stitched = body->facets.count,
           counted = r->was_half ? put_cap_last(body, stitched, r->mirror) : stitched;
    Openings openings = fill_holes(body, tally);
    for (size_t i = stitched; i < body->facets.count; i++) {
        uint32_t first = (uint32_t)r->given.points.count;
        for (int k = 0; k < 3; k++)
            PUSH(r->given.points, facet_corners(body, i).at[k]);
        PUSH(r->given.facets, (Facet){{first, first + 1, first + 2}});
    }
    stitch_exactly(body, &unsaid);
    if (unsaid.slivers)
        stitch_cracks(body, r->size, &unsaid);
    counted = counted < body->facets.count ? counted : body->facets.count;
    for (size_t i = 0; i < openings.count; i++)
        if (openings.items[i].facet >= body->facets.count)
            openings.items[i].facet = 0;
    bool found = hull_find(body, counted, hull, tally, error) &&
                 thicken_sheets(body, hull->bared, &openings, r->size, tally, error);
    free(openings.items);
    if (found && tally->sheets) {
        hull_release(hull);
        stitch_exactly(body, &unsaid);
        found = hull_find(body, 0, hull, &unsaid, error);
    }
    return found && (hull->body.facets.count || refuse(error, "the surface encloses nothing"));
}

// Tidies a copy of the hull as boldly as leaves it sound. Returns whether any way did.
static bool tidy_soundly(Repair *r, const Body *hull, MirrorAxis mirror, double height,
                         Body *result, Vec3 *place) {
    for (int i = 0; i < 4; i++) {
        body_release(result);
        *result = body_copy(hull);
        double own = height * pow(0.2, i);
        if (mirror != MIRROR_NONE)
            keep_half(result, mirror, own / 2);
        size_t smoothed = tidy_slivers(result, mirror, own);
        if (!has_pinch(result, mirror, place) && !has_crossing(result, place)) {
            r->tally.smoothed += mirror == MIRROR_NONE ? smoothed : 0;
            return true;
        }
    }
    return false;
}

// Solids that touch along an edge, or whose faces rounding has parted, are grown until they
// overlap.
static bool make_sound(Repair *r, const Body *hull, Body *result, Error *error) {
    double noise = lesser(r->tally.widest_weld, WIDEST_CRACK * r->size / 2),
           step = greater(LOWEST_STEP * r->size, 2 * noise),
           gap = greater(NARROWEST_GAP * r->size, noise);
    const double swellings[] = {0, gap / 8, gap, WIDEST_CRACK * r->size};
    Vec3 place = {0};
    Body base = body_copy(hull);
    bool sound = false;
    for (size_t i = 0; i < LENGTH(swellings) && !sound; i++) {
        Hull grown = {body_copy(&base)};
        Tally unsaid = {0};
        if (i > 0) {
            Body swollen = grown.body;
            offset_solids(&swollen, swellings[i]);
            stitch_exactly(&swollen, &unsaid);
            hull_find(&swollen, 0, &grown, &unsaid, error);
            body_release(&swollen);
        }
        r->tally.smoothed = 0;
        r->tally.swelling = swellings[i];
        sound = grown.body.facets.count &&
                tidy_soundly(r, &grown.body, MIRROR_NONE, step, result, &place) &&
                !has_gap(result, gap, &place);
        hull_release(&grown);
        if (i == 0) // the normals of slivers are noise, along which nothing should grow
            tidy_slivers(&base, MIRROR_NONE, ROUNDING * r->size);
    }
    body_release(&base);
    return sound || refuse(error,
                           "the surface touches or crosses itself near " PLACE
                           " in a way that cannot be mended; let the solids overlap or part "
                           "clearly there, or unite them in the CAD program",
                           PLACE_OF(place));
}

static bool halve(Repair *r, Body *body, Error *error) {
    Body half = {0};
    Vec3 place = {0};
    bool sound = tidy_soundly(r, body, r->mirror, LOWEST_STEP * r->size, &half, &place);
    body_release(body);
    *body = half;
    char axis = "xyz"[r->mirror];
    if (!sound)
        return refuse(error,
                      "the surface only grazes the mirror plane %c = 0 near " PLACE
                      "; move the body, or leave out mesh.mirror",
                      axis, PLACE_OF(place));
    return half.facets.count ||
           refuse(error,
                  "nothing of the body has %c > 0, which is the side of the mirror that is kept; "
                  "move the body, or leave out mesh.mirror",
                  axis);
}

// Below this, a distance is the rounding of its own measurement.
static double beyond_rounding(const Repair *r, double length) {
    return length > 1e-12 * r->size ? length : 0;
}

bool repair_surface(Body *body, MirrorAxis mirror, Mending *mending, Error *error) {
    body_drop(body, NULL);
    Repair r = {mirror, body->facets.count ? box_diagonal(body_box(body)) : 0};
    if (!(r.size > 1e-30 && r.size < 1e30))
        return refuse(error, "the surface has a size of %g, which is no body's", r.size);
    r.was_half = mirror != MIRROR_NONE && complete_half(body, mirror, NARROWEST_GAP * r.size);
    stitch_exactly(body, &r.tally);
    r.given = body_copy(body);
    Hull hull = {0};
    bool sound = find_solid_hull(&r, body, &hull, error) && make_sound(&r, &hull.body, body, error);
    if (sound && mirror != MIRROR_NONE) {
        mending->lopsided =
            r.was_half ? 0 : beyond_rounding(&r, measure_lopsidedness(body, mirror));
        sound = halve(&r, body, error);
    }
    Vec3 place = {0};
    if (sound) {
        mending->done = tally_words(&r.tally, r.was_half ? 2 : 1);
        mending->moved = beyond_rounding(&r, farthest_from(body, &r.given, &place));
    }
    if (mending->moved > MOST_MOVED * r.size)
        sound = refuse(error,
                       "mending would move the surface by %.3g near " PLACE
                       "; mend it there in the CAD program",
                       mending->moved, PLACE_OF(place));
    hull_release(&hull);
    body_release(&r.given);
    return sound;
}
