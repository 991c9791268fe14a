#include "mesh/body/surface/edges.h"

#include "mesh/body/surface/sets.h"

static uint32_t side_end(const Body *body, uint32_t side, bool high) {
    uint32_t a = side_corner(body, side, 0), b = side_corner(body, side, 1);
    return (a > b) == high ? a : b;
}

uint32_t *edges_link(const Body *body) {
    uint32_t count = 3 * (uint32_t)body->facets.count, *links = NEW(uint32_t, count),
             *before = NEW(uint32_t, count), *last = NEW(uint32_t, body->points.count),
             *seen = NEW(uint32_t, body->points.count);
    // Lists by the lower end, and in each a table by the higher one. Both hold a side plus 1.
    for (uint32_t side = 0; side < count; side++) {
        before[side] = last[side_end(body, side, false)];
        last[side_end(body, side, false)] = side + 1;
    }
    for (uint32_t low = 0; low < body->points.count; low++) {
        for (uint32_t next = last[low]; next; next = before[next - 1]) {
            uint32_t side = next - 1, *other = &seen[side_end(body, side, true)];
            links[side] = side;
            if (*other && side_end(body, *other - 1, false) == low) {
                links[side] = links[*other - 1];
                links[*other - 1] = side;
            }
            *other = next;
        }
    }
    free(before);
    free(last);
    free(seen);
    return links;
}

uint32_t *edges_pieces(const Body *body, const uint32_t *links) {
    uint32_t *pieces = sets_create(body->facets.count);
    for (uint32_t side = 0; side < 3 * body->facets.count; side++)
        if (is_paired(links, side))
            sets_join(pieces, side / 3, links[side] / 3);
    sets_flatten(pieces, body->facets.count);
    return pieces;
}

// Sets `members` to a piece's facets, and their `ways` to 1 or -1 as they agree with its first.
static void trace_ways(const Body *body, const uint32_t *links, uint32_t first, int *ways,
                       Indices *members) {
    members->count = 0;
    PUSH(*members, first);
    ways[first] = 1;
    for (size_t i = 0; i < members->count; i++) {
        for (uint32_t side = 3 * members->items[i]; side < 3 * members->items[i] + 3; side++) {
            uint32_t other = links[side];
            if (!is_paired(links, side) || ways[other / 3])
                continue;
            bool agree = side_corner(body, side, 0) == side_corner(body, other, 1);
            ways[other / 3] = agree ? ways[side / 3] : -ways[side / 3];
            PUSH(*members, other / 3);
        }
    }
}

void edges_orient(Body *body) {
    uint32_t *links = edges_link(body);
    int *ways = NEW(int, body->facets.count);
    Indices members = {0};
    for (uint32_t first = 0; first < body->facets.count; first++) {
        if (ways[first])
            continue;
        trace_ways(body, links, first, ways, &members);
        Vec3 origin = side_point(body, 3 * first, 0);
        double volume = 0;
        for (size_t i = 0; i < members.count; i++) {
            Corners c = facet_corners(body, members.items[i]);
            volume += ways[members.items[i]] * dot(area_of(c), subtract(c.at[0], origin));
        }
        for (size_t i = 0; i < members.count; i++) {
            Facet *facet = &body->facets.items[members.items[i]];
            const uint32_t *c = facet->corners;
            if ((ways[members.items[i]] < 0) != (volume < 0))
                *facet = (Facet){{c[0], c[2], c[1]}, facet->part};
        }
    }
    free(links);
    free(ways);
    free(members.items);
}

size_t body_drop(Body *body, const bool *dropped) {
    size_t facets = body->facets.count, points = body->points.count;
    uint32_t *index = NEW(uint32_t, points);
    body->facets.count = body->points.count = 0;
    for (size_t i = 0; i < facets; i++) {
        if (dropped && dropped[i])
            continue;
        body->facets.items[body->facets.count++] = body->facets.items[i];
        for (int k = 0; k < 3; k++)
            index[body->facets.items[i].corners[k]] = true;
    }
    for (size_t i = 0; i < points; i++) {
        if (!index[i])
            continue;
        index[i] = (uint32_t)body->points.count;
        body->points.items[body->points.count++] = body->points.items[i];
    }
    for (size_t i = 0; i < body->facets.count; i++)
        for (int k = 0; k < 3; k++)
            body->facets.items[i].corners[k] = index[body->facets.items[i].corners[k]];
    free(index);
    return facets - body->facets.count;
}
