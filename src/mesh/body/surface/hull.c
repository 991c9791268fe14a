#include "mesh/body/surface/hull.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/exact.h"
#include "mesh/body/surface/flaws.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/sets.h"

typedef struct {
    double volume; // that it encloses; negative if it is the wall of a cavity
    Box box;
    Indices sides;  // 2 x piece, plus 1 for its back
    uint32_t outer; // in the first shell of a connected group: the one that is outside it
    bool is_wet;
} Shell;

static Corners side_corners(const Arrangement *cut, uint32_t side) {
    const uint32_t *c = cut->pieces[side / 2].corners;
    const Vec3 *points = (const Vec3 *)cut->points;
    return (Corners){{points[c[0]], points[c[1 + side % 2]], points[c[2 - side % 2]]}};
}

// By the solid angle that the shell fills (Van Oosterom and Strackee 1983).
static bool encloses(const Arrangement *cut, const Shell *shell, Vec3 point) {
    if (distance_squared(point, lowest(highest(point, shell->box.low), shell->box.high)) > 0)
        return false;
    double sum = 0;
    for (size_t i = 0; i < shell->sides.count; i++) {
        Corners at = side_corners(cut, shell->sides.items[i]);
        Vec3 a = unit(subtract(at.at[0], point)), b = unit(subtract(at.at[1], point)),
             c = unit(subtract(at.at[2], point));
        sum += 2 * atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
    return sum > 2 * M_PI;
}

static Vec3 point_of(const Arrangement *cut, const Shell *shell) {
    Corners best = side_corners(cut, shell->sides.items[0]);
    for (size_t i = 1; i < shell->sides.count; i++) {
        Corners c = side_corners(cut, shell->sides.items[i]);
        if (height_of(c) > height_of(best))
            best = c;
    }
    return centroid_of(best);
}

// Of each connected group, the shell that encloses most is the outer one. The gas wets it unless
// another group's encloses it.
static Shell *find_wet_shells(const Arrangement *cut) {
    uint32_t count = 2 * (uint32_t)cut->piece_count, *groups = sets_create(count);
    Shell *shells = NEW(Shell, count);
    for (uint32_t side = 0; side < count; side++) {
        const Piece *piece = &cut->pieces[side / 2];
        Shell *shell = &shells[piece->shells[side % 2]];
        Corners c = side_corners(cut, side);
        if (!shell->sides.count)
            shell->box = empty_box();
        PUSH(shell->sides, side);
        Vec3 origin = side_corners(cut, shell->sides.items[0]).at[0];
        shell->volume += dot(area_of(c), subtract(c.at[0], origin)) / 3;
        for (int k = 0; k < 3; k++)
            shell->box = box_with(shell->box, c.at[k]);
        sets_join(groups, piece->shells[0], piece->shells[1]);
    }
    Indices firsts = {0};
    for (uint32_t i = 0; i < count; i++) {
        Shell *first = &shells[set_of(groups, i)];
        if (first == &shells[i] && first->sides.count)
            PUSH(firsts, i);
        if (first == &shells[i] || shells[i].volume > shells[first->outer].volume)
            first->outer = i;
    }
    for (size_t i = 0; i < firsts.count; i++) {
        Shell *own = &shells[shells[firsts.items[i]].outer];
        Vec3 point = point_of(cut, own);
        own->is_wet = true;
        for (size_t j = 0; j < firsts.count && own->is_wet; j++) {
            const Shell *other = &shells[shells[firsts.items[j]].outer];
            own->is_wet = other->volume <= own->volume || !encloses(cut, other, point);
        }
    }
    for (uint32_t i = 0; i < count; i++)
        free(shells[i].sides.items);
    free(firsts.items);
    free(groups);
    return shells;
}

static void keep_wet_pieces(const Body *body, const Arrangement *cut, size_t counted, Hull *hull,
                            Tally *tally) {
    Shell *shells = find_wet_shells(cut);
    double *facing = NEW(double, body->facets.count); // wet area before, less that behind
    bool *is_wet = NEW(bool, body->facets.count);
    for (size_t i = 0; i < cut->point_count; i++)
        PUSH(hull->body.points, ((const Vec3 *)cut->points)[i]);
    for (uint32_t i = 0; i < cut->piece_count; i++) {
        const Piece *piece = &cut->pieces[i];
        const uint32_t *c = piece->corners;
        bool front = shells[piece->shells[0]].is_wet, back = shells[piece->shells[1]].is_wet;
        double area = norm(area_of(side_corners(cut, 2 * i)));
        is_wet[piece->facet] |= front || back;
        facing[piece->facet] += (front - back) * area;
        if (front && back)
            hull->bared[piece->facet] += area;
        else if (front || back)
            PUSH(hull->body.facets,
                 (Facet){{c[0], c[1 + back], c[2 - back]}, body->facets.items[piece->facet].part});
    }
    tally->hidden = tally->flipped = 0;
    for (size_t i = 0; i < counted && i < body->facets.count; i++) {
        tally->hidden += !is_wet[i];
        tally->flipped += facing[i] < 0;
    }
    body_drop(&hull->body, NULL);
    free(shells);
    free(facing);
    free(is_wet);
}

bool hull_find(const Body *body, size_t counted, Hull *hull, Tally *tally, Error *error) {
    *hull = (Hull){{.dimension = 3}, NEW(double, body->facets.count)};
    for (size_t i = 0; i < body->parts.count; i++)
        PUSH(hull->body.parts, body->parts.items[i]);
    Indices pairs = find_crossings(body);
    tally->crossings = pairs.count / 2;
    if (tally->crossings > MOST_CROSSINGS) {
        Vec3 place = centroid_of(facet_corners(body, pairs.items[0]));
        free(pairs.items);
        return refuse(error,
                      "over %d pairs of triangles cross, the first near " PLACE
                      "; unite the solids in the CAD program",
                      MOST_CROSSINGS, PLACE_OF(place));
    }
    Arrangement cut = exact_arrangement((const double *)body->points.items, body->points.count,
                                        (const uint32_t *)body->facets.items, body->facets.count,
                                        pairs.items, pairs.count / 2);
    keep_wet_pieces(body, &cut, counted, hull, tally);
    free(cut.points);
    free(cut.pieces);
    free(pairs.items);
    return true;
}

void hull_release(Hull *hull) {
    body_release(&hull->body);
    free(hull->bared);
    hull->bared = NULL;
}
