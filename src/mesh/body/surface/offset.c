#include "mesh/body/surface/offset.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/sets.h"

static Vec3 solve(Symmetric s, Vec3 right) {
    Vec3 a = {s.xx, s.xy, s.xz}, b = {s.xy, s.yy, s.yz}, c = {s.xz, s.yz, s.zz};
    double determinant = dot(a, cross(b, c));
    return scale(determinant > 0 ? 1 / determinant : 0,
                 (Vec3){dot(right, cross(b, c)), dot(right, cross(c, a)), dot(right, cross(a, b))});
}

// Least squares, by angle. Damping keeps a point from sliding along a surface that is nearly flat.
Vec3 *offset_steps(const Body *body) {
    Vec3 *steps = NEW(Vec3, body->points.count);
    Symmetric *squares = NEW(Symmetric, body->points.count);
    for (uint32_t side = 0; side < 3 * body->facets.count; side++) {
        Corners c = facet_corners(body, side / 3);
        uint32_t point = side_corner(body, side, 0);
        double angle = angle_at(c, (int)(side % 3));
        steps[point] = add_scaled(steps[point], angle, normal_of(c));
        squares[point] = symmetric_mix(1, squares[point], angle, outer_square(normal_of(c)));
    }
    for (size_t i = 0; i < body->points.count; i++) {
        Symmetric damped = symmetric_mix(1, squares[i], 0.003 * trace(squares[i]), identity());
        steps[i] = limit_length(solve(damped, steps[i]), 3);
    }
    free(squares);
    return steps;
}

// The side that is next about the edge, through the solid.
static uint32_t side_behind(const Body *hull, const uint32_t *links, uint32_t side) {
    Vec3 origin = side_point(hull, side, 0),
         inward = scale(-1, normal_of(facet_corners(hull, side / 3))),
         across = cross(unit(subtract(side_point(hull, side, 1), origin)), inward);
    uint32_t best = side;
    double least = INFINITY;
    for (uint32_t other = links[side]; other != side; other = links[other]) {
        Vec3 far = subtract(side_point(hull, other, 2), origin);
        double angle = atan2(dot(far, inward), dot(far, across));
        angle += angle < 0 ? 2 * M_PI : 0;
        if (side_corner(hull, other, 1) == side_corner(hull, side, 0) && angle < least) {
            best = other;
            least = angle;
        }
    }
    return best;
}

// Returns for each new point whether it was shared.
static bool *part_solids(Body *hull) {
    uint32_t count = 3 * (uint32_t)hull->facets.count, *links = edges_link(hull),
             *fans = sets_create(count), *index = NEW(uint32_t, count);
    for (uint32_t side = 0; side < count; side++) {
        uint32_t other = side_behind(hull, links, side);
        if (other != side)
            sets_join(fans, side, side_after(other));
    }
    uint32_t *copies = NEW(uint32_t, hull->points.count), first = (uint32_t)hull->points.count;
    bool *was_shared = NEW(bool, count);
    for (uint32_t side = 0; side < count; side++)
        copies[side_corner(hull, side, 0)] += fans[side] == side;
    for (uint32_t side = 0; side < count; side++) {
        if (fans[side] == side) {
            Vec3 point = side_point(hull, side, 0);
            index[side] = (uint32_t)hull->points.count;
            was_shared[index[side] - first] = copies[side_corner(hull, side, 0)] > 1;
            PUSH(hull->points, point);
        }
        hull->facets.items[side / 3].corners[side % 3] = index[set_of(fans, side)];
    }
    body_drop(hull, NULL);
    free(links);
    free(fans);
    free(index);
    free(copies);
    return was_shared;
}

void offset_solids(Body *hull, double by, double neck) {
    bool *was_shared = part_solids(hull);
    Vec3 *steps = offset_steps(hull);
    for (size_t i = 0; i < hull->points.count; i++)
        hull->points.items[i] =
            add_scaled(hull->points.items[i], was_shared[i] ? neck : by, steps[i]);
    free(steps);
    free(was_shared);
}
