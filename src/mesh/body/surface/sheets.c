#include "mesh/body/surface/sheets.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/offset.h"
#include "mesh/body/surface/tree.h"

enum { VIEWPOINTS = 12, RAYS = 24 };

// The part of the view from a facet that bared facets fill, on the side where that is more. The
// rays are a spiral, as dense as the cosine.
static double bared_view(const Tree *tree, const double *bared, uint32_t facet, double size) {
    Corners c = facet_corners(tree->body, facet);
    Vec3 from = centroid_of(c), normal = normal_of(c), u = perpendicular(normal),
         v = cross(normal, u);
    int hits[2] = {0};
    for (int i = 0; i < 2 * RAYS; i++) {
        double sine = sqrt((i % RAYS + 0.5) / RAYS), turn = 2.399963229728653 * i;
        Vec3 ray = add_scaled(add_scaled(scale(sine * cos(turn), u), sine * sin(turn), v),
                              (i < RAYS ? 1 : -1) * sqrt(1 - sine * sine), normal);
        uint32_t hit = tree_hit(tree, add_scaled(from, NARROWEST_GAP * size, ray),
                                add_scaled(from, size, ray), facet);
        hits[i / RAYS] += hit != NONE && bared[hit] > 0;
    }
    return greater(hits[0], hits[1]) / RAYS;
}

static bool is_hollow(const Tree *tree, const double *bared, const Indices *facets, double area,
                      double size) {
    double view = 0, passed = 0;
    for (size_t i = 0, taken = 0; i < facets->count; i++) {
        passed += bared[facets->items[i]];
        for (; ((double)taken + 0.5) / VIEWPOINTS * area < passed; taken++)
            view += bared_view(tree, bared, facets->items[i], size) / VIEWPOINTS;
    }
    return view > MOST_SHEET_VIEW;
}

static bool refuse_hole(const Tree *tree, const Openings *openings, const uint32_t *pieces,
                        uint32_t piece, Error *error) {
    const Opening *largest = NULL;
    double most = 0;
    for (size_t i = 0; i < openings->count; i++) {
        const Opening *opening = &openings->items[i];
        uint32_t facet = tree_nearest(tree, opening->beside, NONE, NULL, NULL).facet;
        double weight = opening->area * (pieces[facet] == piece ? 1 : 1e-6);
        if (weight > most) {
            largest = opening;
            most = weight;
        }
    }
    if (largest)
        return refuse(
            error,
            "the surface has a hole %.3g wide at " PLACE
            ", too large to fill safely; close it in the CAD program, or give mesh.mirror "
            "if the file holds half of the body",
            largest->width, PLACE_OF(largest->centre));
    Vec3 place = centroid_of(facet_corners(tree->body, piece));
    return refuse(error, "the surface does not close near " PLACE "; close it in the CAD program",
                  PLACE_OF(place));
}

// Appends the two faces and the rim. Point i of the sheet becomes 2 i and 2 i + 1 of the new ones.
static void add_solid(Body *body, const Indices *facets, double thickness) {
    Body sheet = body_copy(body);
    sheet.facets.count = 0;
    for (size_t i = 0; i < facets->count; i++)
        PUSH(sheet.facets, body->facets.items[facets->items[i]]);
    body_drop(&sheet, NULL);
    edges_orient(&sheet);
    Vec3 *steps = offset_steps(&sheet);
    uint32_t first = (uint32_t)body->points.count, *links = edges_link(&sheet);
    for (size_t i = 0; i < 2 * sheet.points.count; i++)
        PUSH(body->points,
             add_scaled(sheet.points.items[i / 2], thickness * (i % 2 ? -0.5 : 0.5), steps[i / 2]));
    for (uint32_t side = 0; side < 3 * sheet.facets.count; side++) {
        uint32_t part = sheet.facets.items[side / 3].part,
                 a = first + 2 * side_corner(&sheet, side, 0),
                 b = first + 2 * side_corner(&sheet, side, 1),
                 c = first + 2 * side_corner(&sheet, side, 2);
        if (side % 3 == 0) {
            PUSH(body->facets, (Facet){{a, b, c}, part});
            PUSH(body->facets, (Facet){{a + 1, c + 1, b + 1}, part});
        }
        if (links[side] == side) {
            PUSH(body->facets, (Facet){{b, a, a + 1}, part});
            PUSH(body->facets, (Facet){{b, a + 1, b + 1}, part});
        }
    }
    free(steps);
    free(links);
    body_release(&sheet);
}

// A flap that is no wider than a crack is left to the hull to drop: it is where faces overshoot
// each other.
static bool is_flap(const Body *body, const double *bared, const Indices *facets, double size,
                    double *area) {
    Box box = empty_box();
    *area = 0;
    for (size_t i = 0; i < facets->count; i++) {
        if (bared[facets->items[i]] == 0)
            continue;
        *area += bared[facets->items[i]];
        Box own = facet_box(body, facets->items[i]);
        box = box_with(box_with(box, own.low), own.high);
    }
    return *area == 0 || *area < 2 * WIDEST_CRACK * size * box_diagonal(box);
}

bool thicken_sheets(Body *body, const double *bared, const Openings *openings, double size,
                    Tally *tally, Error *error) {
    size_t count = body->facets.count;
    uint32_t *links = edges_link(body), *pieces = edges_pieces(body, links);
    Indices *members = NEW(Indices, count), replaced = {0};
    for (uint32_t i = 0; i < count; i++)
        PUSH(members[pieces[i]], i);
    Tree tree = tree_create(body);
    bool sound = true;
    for (uint32_t piece = 0; piece < count && sound; piece++) {
        double area;
        if (is_flap(body, bared, &members[piece], size, &area)) {
            tally->flaps += area > 0;
            continue;
        }
        if (is_hollow(&tree, bared, &members[piece], area, size)) {
            sound = refuse_hole(&tree, openings, pieces, piece, error);
            continue;
        }
        tally->sheets++;
        tally->thickness = SHEET_THICKNESS * size;
        add_solid(body, &members[piece], tally->thickness);
        PUSH(replaced, piece);
    }
    bool *dropped = NEW(bool, body->facets.count);
    for (size_t i = 0; i < replaced.count; i++)
        for (size_t j = 0; j < members[replaced.items[i]].count; j++)
            dropped[members[replaced.items[i]].items[j]] = true;
    body_drop(body, dropped);
    for (size_t i = 0; i < count; i++)
        free(members[i].items);
    tree_release(&tree);
    free(members);
    free(replaced.items);
    free(dropped);
    free(links);
    free(pieces);
    return sound;
}
