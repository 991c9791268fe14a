// Stitch, simplify, fill, take the hull, thicken sheets, unite, halve and measure.
#include "mesh/body/surface/repair.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/flaws.h"
#include "mesh/body/surface/halve.h"
#include "mesh/body/surface/hull.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/sheets.h"
#include "mesh/body/surface/simplify.h"
#include "mesh/body/surface/stitch.h"
#include "mesh/body/surface/unite.h"

typedef struct {
    MirrorAxis mirror;
    double size, widest_crack;
    bool was_half;
    Body given; // with the holes' fillings, which have nothing to be measured from
    Tally tally;
    double moved;
} Repair;

static void fill(Repair *r, Body *body, Openings *openings) {
    size_t before = body->facets.count;
    *openings = fill_holes(body, &r->tally);
    for (size_t i = before; i < body->facets.count; i++) {
        uint32_t first = (uint32_t)r->given.points.count;
        for (int k = 0; k < 3; k++)
            PUSH(r->given.points, facet_corners(body, i).at[k]);
        PUSH(r->given.facets, (Facet){{first, first + 1, first + 2}});
    }
    // Where a hole's corners are in a row, a filling has no area, and leaves a T-junction.
    if (body->facets.count > before)
        stitch_cracks(body, r->size, ROUNDING, &(Tally){0});
}

// A half's cap goes last, where the hull does not count it as hidden. Returns what is before it.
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
    stitch_cracks(body, r->size, r->widest_crack, tally);
    if (!body->facets.count)
        return refuse(error, "no triangle has an area");
    if (body->facets.count > MOST_TRIANGLES * (size_t)(r->was_half ? 2 : 1)) {
        tally->simplified_from = body->facets.count;
        simplify_surface(body, SIMPLIFYING_DISTANCE * r->size, MOST_TRIANGLES / 2);
        tally->simplified_to = body->facets.count;
    }
    size_t counted = put_cap_last(body, body->facets.count, r->was_half ? r->mirror : MIRROR_NONE);
    Openings openings;
    fill(r, body, &openings);
    if (rank_parts(body, r->size, tally))
        stitch_exactly(body, &unsaid);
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

static bool mend_whole(Repair *r, Body *body, Error *error) {
    Hull hull = {0};
    Vec3 place = {0};
    bool found = find_solid_hull(r, body, &hull, error);
    if (found)
        r->moved = unite_solids(&hull.body, r->size, body, &r->tally, &place);
    hull_release(&hull);
    if (found && r->moved < 0)
        return refuse(error,
                      "the surface touches or crosses itself near " PLACE
                      " in a way that cannot be mended; let the solids overlap or part clearly "
                      "there, or unite them in the CAD program",
                      PLACE_OF(place));
    return found;
}

// Closing a wide crack may tangle a narrow face, so a failure is tried again with the narrower
// ones only, and the rest taken for holes. It is the first refusal that counts.
static bool mend_patiently(Repair *r, Body *body, Error *error) {
    Body stitched = body_copy(body);
    Tally start = r->tally;
    r->given = body_copy(body);
    bool sound = mend_whole(r, body, error);
    while (!sound && r->tally.widest_weld > 10 * ROUNDING * r->size) {
        r->widest_crack = pow(10, ceil(log10(r->tally.widest_weld / r->size)) - 1);
        r->tally = start;
        r->given.points.count = stitched.points.count;
        r->given.facets.count = stitched.facets.count;
        body_release(body);
        *body = body_copy(&stitched);
        sound = mend_whole(r, body, &(Error){0}) && !r->tally.sheets;
    }
    body_release(&stitched);
    return sound;
}

static bool halve(const Repair *r, Body *body, Error *error) {
    Vec3 place = {0};
    char axis = "xyz"[r->mirror];
    if (!cut_soundly(body, r->mirror, r->size, &place))
        return refuse(error,
                      "the surface only grazes the mirror plane %c = 0 near " PLACE
                      "; move the body, or leave out mesh.mirror",
                      axis, PLACE_OF(place));
    return body->facets.count ||
           refuse(error,
                  "nothing of the body has %c > 0, which is the side of the mirror that is kept; "
                  "move the body, or leave out mesh.mirror",
                  axis);
}

// Below this, a distance is the rounding of its own measurement.
static double beyond_rounding(const Repair *r, double length) {
    return length > 1e-12 * r->size ? length : 0;
}

static bool measure(const Repair *r, const Body *body, Mending *mending, Error *error) {
    Vec3 place = {0};
    double gained = farthest_from(body, &r->given, &place);
    mending->moved = beyond_rounding(r, greater(gained, r->moved));
    mending->done = tally_words(&r->tally, r->was_half ? 2 : 1);
    return gained <= MOST_MOVED * r->size ||
           refuse(error,
                  "mending would move the surface by %.3g near " PLACE
                  "; mend it there in the CAD program",
                  gained, PLACE_OF(place));
}

bool repair_surface(Body *body, MirrorAxis mirror, Mending *mending, Error *error) {
    body_drop(body, NULL);
    Repair r = {mirror, body->facets.count ? box_diagonal(body_box(body)) : 0, WIDEST_CRACK};
    if (!(r.size > 1e-30 && r.size < 1e30))
        return refuse(error, "the surface has a size of %g, which is no body's", r.size);
    Vec3 high = body_box(body).high;
    r.was_half = mirror != MIRROR_NONE && complete_half(body, mirror, NARROWEST_GAP * r.size);
    r.tally.was_other_half = r.was_half && *coordinate(&high, mirror) <= NARROWEST_GAP * r.size;
    stitch_exactly(body, &r.tally);
    bool sound = mend_patiently(&r, body, error);
    if (sound && mirror != MIRROR_NONE) {
        if (!r.was_half)
            mending->lopsided = beyond_rounding(&r, measure_lopsidedness(body, mirror));
        sound = halve(&r, body, error);
    }
    sound = sound && measure(&r, body, mending, error);
    body_release(&r.given);
    return sound;
}
