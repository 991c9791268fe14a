#include "mesh/body/surface/flaws.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/exact.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/sets.h"
#include "mesh/body/surface/tree.h"

// Whether b is clearly to one side of a's plane, but for the corners that they share. Most pairs
// are, which spares the exact test.
static bool is_beside(const Body *body, uint32_t a, uint32_t b) {
    Corners c = facet_corners(body, a);
    const uint32_t *own = body->facets.items[a].corners;
    Vec3 area = area_of(c);
    double scale_squared = distance_squared(c.at[0], c.at[1]) + distance_squared(c.at[0], c.at[2]);
    int sum = 0, count = 0;
    for (int k = 0; k < 3; k++) {
        uint32_t corner = body->facets.items[b].corners[k];
        if (corner == own[0] || corner == own[1] || corner == own[2])
            continue;
        Vec3 offset = subtract(body->points.items[corner], c.at[0]);
        double height = dot(area, offset);
        if (square(height) > square(1e-12 * scale_squared) * dot(offset, offset))
            sum += height > 0 ? 1 : -1;
        count++;
    }
    return count > 0 && abs(sum) == count;
}

Indices find_crossings(const Body *body) {
    Tree tree = tree_create(body);
    Indices pairs = {0}, near = {0};
    const Facet *facets = body->facets.items;
    for (uint32_t a = 0; a < body->facets.count && pairs.count / 2 <= MOST_CROSSINGS; a++) {
        tree_within(&tree, facet_box(body, a), &near);
        for (size_t i = 0; i < near.count; i++) {
            uint32_t b = near.items[i];
            if (b > a && !is_beside(body, a, b) && !is_beside(body, b, a) &&
                exact_crossing(&body->points.items->x, facets[a].corners, facets[b].corners)) {
                PUSH(pairs, a);
                PUSH(pairs, b);
            }
        }
    }
    free(near.items);
    tree_release(&tree);
    return pairs;
}

bool has_crossing(const Body *body, Vec3 *place) {
    Indices pairs = find_crossings(body);
    if (pairs.count) {
        *place = centroid_of(facet_corners(body, pairs.items[0]));
        for (int i = 1; i < 8; i++) // to and fro, toward where they meet
            *place = nearest_on_triangle(facet_corners(body, pairs.items[i % 2]), *place);
    }
    free(pairs.items);
    return pairs.count > 0;
}

static bool is_sound_side(const Body *body, const uint32_t *links, MirrorAxis mirror,
                          uint32_t side) {
    Vec3 from = side_point(body, side, 0), to = side_point(body, side, 1);
    if (mirror != MIRROR_NONE && *coordinate(&from, mirror) <= 0 && *coordinate(&to, mirror) <= 0)
        return links[side] == side;
    return is_paired(links, side) &&
           side_corner(body, side, 0) == side_corner(body, links[side], 1);
}

bool has_pinch(const Body *body, MirrorAxis mirror, Vec3 *place) {
    uint32_t count = 3 * (uint32_t)body->facets.count, *links = edges_link(body),
             *fans = sets_create(count), *fan_counts = NEW(uint32_t, body->points.count);
    bool found = false;
    for (uint32_t side = 0; side < count && !found; side++) {
        found = !is_sound_side(body, links, mirror, side);
        if (found)
            *place = between(side_point(body, side, 0), side_point(body, side, 1), 0.5);
        else if (links[side] != side)
            sets_join(fans, side, side_after(links[side]));
    }
    for (uint32_t side = 0; side < count && !found; side++) {
        found = fans[side] == side && fan_counts[side_corner(body, side, 0)]++;
        if (found)
            *place = side_point(body, side, 0);
    }
    free(links);
    free(fans);
    free(fan_counts);
    return found;
}

bool has_gap(const Body *body, double width, Vec3 *place) {
    Tree tree = tree_create(body);
    double area = 0, largest = 0;
    for (uint32_t i = 0; i < body->facets.count; i++) {
        Corners c = facet_corners(body, i);
        Vec3 middle = centroid_of(c), normal = normal_of(c);
        double own = norm(area_of(c));
        // A small face may lie on a large one, far from that one's centroid, but not the reverse.
        uint32_t hit = tree_hit(&tree, middle, add_scaled(middle, width, normal), i);
        if (hit == NONE || dot(normal, normal_of(facet_corners(body, hit))) > -0.999)
            continue;
        area += own;
        if (own > largest) {
            largest = own;
            *place = middle;
        }
    }
    tree_release(&tree);
    return area > square(10 * width);
}

double farthest_from(const Body *body, const Body *other, Vec3 *place) {
    Tree tree = tree_create(other);
    double most = 0;
    Foot foot = {.facet = NONE};
    for (size_t i = 0; i < body->points.count + body->facets.count; i++) {
        Vec3 point = i < body->points.count
                         ? body->points.items[i]
                         : centroid_of(facet_corners(body, i - body->points.count));
        foot = tree_nearest(&tree, point, foot.facet, NULL, NULL);
        if (distance(foot.at, point) > most) {
            most = distance(foot.at, point);
            *place = point;
        }
    }
    tree_release(&tree);
    return most;
}
