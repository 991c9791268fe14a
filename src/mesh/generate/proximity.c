#include "mesh/generate/proximity.h"

static Vec3 corner_of(const Proximity *proximity, size_t facet, int k) {
    const Body *body = proximity->body;
    return proximity->points[body->facets.items[facet].corners[k % body->dimension]];
}

static Box facet_box(const void *proximity, size_t facet) {
    Box box = empty_box();
    for (int k = 0; k < 3; k++)
        box = box_with(box, corner_of(proximity, facet, k));
    return box;
}

Proximity proximity_create(const Body *body, const Vec3 *points) {
    Proximity proximity = {body, points};
    proximity.tree = box_tree_create(body->facets.count, facet_box, &proximity);
    return proximity;
}

void proximity_release(Proximity *proximity) {
    box_tree_release(&proximity->tree);
}

static Vec3 segment_foot(Vec3 a, Vec3 b, Vec3 point) {
    Vec3 along = subtract(b, a);
    double squared = dot(along, along);
    return squared > 0 ? add_scaled(a, clamp(dot(subtract(point, a), along) / squared, 0, 1), along)
                       : a;
}

// Whether a point lies over a triangle, or between the ends of a segment.
static bool lies_over(const Proximity *proximity, size_t facet, Vec3 normal, Vec3 point) {
    Vec3 first = corner_of(proximity, facet, 0), second = corner_of(proximity, facet, 1);
    if (proximity->body->dimension == 2)
        return dot(subtract(point, first), subtract(point, second)) <= 0;
    for (int k = 0; k < 3; k++) {
        Vec3 a = corner_of(proximity, facet, k), b = corner_of(proximity, facet, k + 1);
        if (dot(cross(subtract(b, a), subtract(point, a)), normal) < 0)
            return false;
    }
    return true;
}

static Vec3 normal_of(const Proximity *proximity, size_t facet) {
    const Body *body = proximity->body;
    return unit_vector(facet_area(body->dimension, proximity->points, &body->facets.items[facet]));
}

static Vec3 facet_foot(const Proximity *proximity, size_t facet, Vec3 point) {
    Vec3 normal = normal_of(proximity, facet), foot = corner_of(proximity, facet, 0),
         below = add_scaled(point, -dot(subtract(point, foot), normal), normal);
    if (dot(normal, normal) > 0 && lies_over(proximity, facet, normal, below))
        return below;
    for (int k = 0; k < proximity->body->dimension; k++) {
        Vec3 on_edge =
            segment_foot(corner_of(proximity, facet, k), corner_of(proximity, facet, k + 1), point);
        if (norm(subtract(on_edge, point)) < norm(subtract(foot, point)))
            foot = on_edge;
    }
    return foot;
}

static double facet_distance(const void *proximity, size_t facet, Vec3 point) {
    return norm(subtract(facet_foot(proximity, facet, point), point));
}

Vec3 proximity_foot(const Proximity *proximity, Vec3 point, size_t *facet) {
    size_t nearest = box_tree_nearest(&proximity->tree, point, facet_distance, proximity);
    if (facet)
        *facet = nearest;
    return facet_foot(proximity, nearest, point);
}

typedef struct {
    const Proximity *proximity;
    Vec3 from, to;
    uint32_t corner, other_corner;
    bool blocked;
} Passage;

static void try_facet(void *context, size_t facet) {
    Passage *p = context;
    const Body *body = p->proximity->body;
    for (int k = 0; k < body->dimension; k++) {
        uint32_t corner = body->facets.items[facet].corners[k];
        if (corner == p->corner || corner == p->other_corner)
            return;
    }
    Vec3 normal = normal_of(p->proximity, facet), base = corner_of(p->proximity, facet, 0),
         along = subtract(p->to, p->from);
    double before = dot(subtract(p->from, base), normal),
           after = dot(subtract(p->to, base), normal);
    // A segment in the facet's own plane passes it by.
    if (before * after <= 0 && fabs(before - after) > 1e-9 * norm(along))
        p->blocked |= lies_over(p->proximity, facet, normal,
                                add_scaled(p->from, before / (before - after), along));
}

bool proximity_blocks(const Proximity *proximity, Vec3 from, Vec3 to, uint32_t corner,
                      uint32_t other_corner) {
    Passage passage = {proximity, from, to, corner, other_corner, false};
    box_tree_visit(&proximity->tree, box_with(box_with(empty_box(), from), to), try_facet,
                   &passage);
    return passage.blocked;
}
