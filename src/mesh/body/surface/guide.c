#include "mesh/body/surface/guide.h"

#include "mesh/body/surface/limits.h"

// The mean by angle over the facets at a corner that no sharp turn parts from this one.
static Vec3 corner_normal(const Guide *guide, const Fabric *fabric, const double *angles,
                          uint32_t facet, uint32_t v) {
    const Vertex *vertex = &fabric->vertices.items[v];
    const GuideFacet *own = &guide->facets[facet];
    if (vertex->fixed && !vertex->line)
        return own->normal;
    Vec3 sum = {0};
    for (size_t i = 0; i < vertex->fan.count; i++) {
        size_t other = vertex->fan.items[i];
        const GuideFacet *next = &guide->facets[other];
        int k = corner_of(&fabric->triangles.items[other], v);
        if (next->patch == own->patch &&
            (!vertex->line || dot(next->normal, own->normal) > cos(SHARP_TURN)))
            sum = add_scaled(sum, angles[3 * other + (size_t)k], next->normal);
    }
    return unit(sum);
}

Guide guide_create(const Body *body, Fabric *fabric) {
    Guide guide = {body, tree_create(body), NEW(GuideFacet, body->facets.count)};
    double *angles = NEW(double, 3 * body->facets.count);
    for (size_t i = 0; i < body->facets.count; i++) {
        const Triangle *own = &fabric->triangles.items[i];
        Corners c = facet_corners(body, i);
        guide.facets[i] =
            (GuideFacet){own->patch, {own->lines[0], own->lines[1], own->lines[2]}, normal_of(c)};
        for (int k = 0; k < 3; k++)
            angles[3 * i + (size_t)k] = angle_at(c, k);
    }
    for (uint32_t i = 0; i < body->facets.count; i++) {
        for (int k = 0; k < 3; k++) {
            uint32_t v = body->facets.items[i].corners[k];
            Vertex *vertex = &fabric->vertices.items[v];
            Vec3 normal = norm(vertex->normal) > 0 ? vertex->normal
                                                   : corner_normal(&guide, fabric, angles, i, v);
            guide.facets[i].corner_normals[k] = normal;
            if (!vertex->line && !vertex->fixed)
                vertex->normal = normal;
        }
    }
    free(angles);
    return guide;
}

void guide_release(Guide *guide) {
    tree_release(&guide->tree);
    free(guide->facets);
}

typedef struct {
    const Guide *guide;
    uint32_t number; // of the patch or the line
    Vec3 facing;
    double least_cosine;
} Wanted;

static bool foot_on_patch(const void *context, uint32_t facet, Vec3 point, Vec3 *foot) {
    const Wanted *wanted = context;
    const GuideFacet *own = &wanted->guide->facets[facet];
    if (own->patch != wanted->number || dot(own->normal, wanted->facing) < wanted->least_cosine)
        return false;
    *foot = nearest_on_triangle(facet_corners(wanted->guide->body, facet), point);
    return true;
}

static bool foot_on_line(const void *context, uint32_t facet, Vec3 point, Vec3 *foot) {
    const Wanted *wanted = context;
    bool found = false;
    for (int k = 0; k < 3; k++) {
        if (wanted->guide->facets[facet].lines[k] != wanted->number)
            continue;
        Corners c = facet_corners(wanted->guide->body, facet);
        Vec3 own = nearest_on_segment(c.at[k], c.at[(k + 1) % 3], point);
        if (!found || distance_squared(own, point) < distance_squared(*foot, point))
            *foot = own;
        found = true;
    }
    return found;
}

static Foot find_foot(const Guide *guide, const Triangle *near, Vec3 facing, Vec3 point) {
    Wanted wanted = {guide, near->patch, facing, -0.5};
    return tree_nearest(&guide->tree, point, near->home, foot_on_patch, &wanted);
}

Vec3 guide_on_patch(const Guide *guide, const Triangle *near, Vec3 point) {
    return find_foot(guide, near, near->normal, point).at;
}

Vec3 guide_on_line(const Guide *guide, const Triangle *near, uint32_t line, Vec3 point) {
    Wanted wanted = {.guide = guide, .number = line};
    return tree_nearest(&guide->tree, point, near->home, foot_on_line, &wanted).at;
}

static Vec3 smooth_normal(const Guide *guide, Foot foot) {
    Corners c = facet_corners(guide->body, foot.facet);
    Vec3 area = area_of(c), sum = {0};
    for (int k = 0; k < 3; k++)
        sum = add_scaled(sum, corner_weight(c, area, k, foot.at),
                         guide->facets[foot.facet].corner_normals[k]);
    return unit(sum);
}

Spot guide_spot(const Guide *guide, const Triangle *near, Vec3 point, Vec3 expected, double reach) {
    bool expects = norm(expected) > 0;
    Foot foot = find_foot(guide, near, expects ? expected : near->normal, point);
    if (foot.facet == NONE)
        return (Spot){point, expected};
    Spot nearest = {foot.at, smooth_normal(guide, foot)};
    if (!expects || dot(nearest.normal, expected) > cos(SHARP_TURN))
        return nearest;
    Wanted wanted = {guide, near->patch, expected, cos(SHARP_TURN / 2)};
    foot = tree_nearest(&guide->tree, point, NONE, foot_on_patch, &wanted);
    return foot.facet != NONE && distance(foot.at, point) < reach
               ? (Spot){foot.at, smooth_normal(guide, foot)}
               : nearest;
}

double guide_clearance(const Guide *guide, const Triangle *triangle, double reach) {
    Vec3 normal = guide->facets[triangle->home].normal;
    double least = INFINITY;
    for (int way = -1; way <= 1; way += 2) {
        uint32_t hit = tree_hit(&guide->tree, triangle->foot,
                                add_scaled(triangle->foot, way * reach, normal), triangle->home);
        if (hit != NONE && dot(guide->facets[hit].normal, normal) < -0.95)
            least = lesser(
                least, distance(triangle->foot, nearest_on_triangle(facet_corners(guide->body, hit),
                                                                    triangle->foot)));
    }
    return least;
}

void guide_locate(const Guide *guide, Fabric *fabric) {
    for (size_t i = 0; i < fabric->triangles.count; i++) {
        Triangle *triangle = &fabric->triangles.items[i];
        if (triangle->gone)
            continue;
        Corners c = corners_of(fabric, triangle);
        Foot foot =
            find_foot(guide, triangle, unit(add(triangle->normal, normal_of(c))), centroid_of(c));
        if (foot.facet == NONE)
            continue;
        triangle->home = foot.facet;
        triangle->foot = foot.at;
        triangle->normal = smooth_normal(guide, foot);
    }
}
