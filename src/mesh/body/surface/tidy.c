#include "mesh/body/surface/tidy.h"

#include "mesh/body/surface/fabric.h"
#include "mesh/body/surface/limits.h"

enum { MOST_PASSES = 30, MOST_SLIDING_FAN = 40 };

typedef struct {
    Fabric fabric;
    MirrorAxis mirror;
    double height;   // below which a triangle is *low*
    double rounding; // a height that is surely no feature
    bool only_steps;
    Indices ring;
} Tidying;

static bool is_on_mirror(const Tidying *t, uint32_t v) {
    Vec3 point = place_of(&t->fabric, v);
    return t->mirror != MIRROR_NONE && *coordinate(&point, t->mirror) == 0;
}

static int longest_side(Corners c) {
    int longest = side_of(c, 1) > side_of(c, 0);
    return side_of(c, 2) > side_of(c, longest) ? 2 : longest;
}

// Whether there are faces at its corners that look both ways along its height.
static bool is_rim(const Tidying *t, const Triangle *triangle) {
    Corners c = corners_of(&t->fabric, triangle);
    int k = longest_side(c);
    Vec3 across = unit(cross(area_of(c), subtract(c.at[(k + 1) % 3], c.at[k])));
    double least = 0, most = 0, height = height_of(c);
    for (k = 0; k < 3; k++) {
        for (size_t i = 0; i < fan_count(&t->fabric, triangle->corners[k]); i++) {
            Corners other =
                corners_of(&t->fabric, fan_triangle(&t->fabric, triangle->corners[k], i));
            if (height_of(other) < (t->only_steps ? height / 2 : t->height))
                continue;
            least = lesser(least, dot(across, normal_of(other)));
            most = greater(most, dot(across, normal_of(other)));
        }
    }
    return least < -0.7 && most > 0.7;
}

// Whether the surface turns sharply at each corner, as it does all along the wall of a step.
static bool is_wall(const Tidying *t, const Triangle *triangle) {
    Vec3 normal = normal_of(corners_of(&t->fabric, triangle));
    int turning = 0;
    for (int k = 0; k < 3; k++) {
        bool turns = false;
        for (size_t i = 0; i < fan_count(&t->fabric, triangle->corners[k]); i++) {
            const Triangle *other = fan_triangle(&t->fabric, triangle->corners[k], i);
            turns |= dot(normal, normal_of(corners_of(&t->fabric, other))) < cos(SHARP_TURN);
        }
        turning += turns;
    }
    return turning == 3;
}

// A low triangle that lies smoothly among its neighbours is only a fine one.
static bool is_harmful(const Tidying *t, const Triangle *triangle) {
    Corners c = corners_of(&t->fabric, triangle);
    double height = height_of(c);
    if (height >= t->height)
        return false;
    if (height < t->rounding)
        return true;
    bool stands_out = false;
    for (int k = 0; k < 3; k++) {
        if (t->only_steps && side_of(c, k) < 0.3 * side_of(c, longest_side(c)))
            continue;
        Edge edge = fabric_edge(&t->fabric, triangle->corners[k], triangle->corners[(k + 1) % 3]);
        stands_out |= edge.count == 1 && !t->only_steps;
        for (int s = 0; s < 2 && edge.count == 2; s++) {
            const Triangle *other = &t->fabric.triangles.items[edge.triangles[s]];
            stands_out |= (other->part != triangle->part && !t->only_steps) ||
                          dot(normal_of(c), normal_of(corners_of(&t->fabric, other))) <
                              cos(t->only_steps ? SHARP_TURN : CREASE_TURN);
        }
    }
    return stands_out && (!t->only_steps || is_wall(t, triangle)) && !is_rim(t, triangle);
}

// Whether a triangle would face away from how it did, or from how its neighbour does, and not be so
// low that it goes in its turn.
static bool turns_over(const Tidying *t, Corners before, Corners after) {
    return dot(normal_of(before), normal_of(after)) < 0.5 &&
           height_of(after) >= lesser(t->height, height_of(before)) / 2;
}

// The volume that the move sweeps with the triangles that are not low; infinite if one turns over.
static double harm_of_move(const Tidying *t, uint32_t from, uint32_t to) {
    if (is_on_mirror(t, from) && fabric_edge(&t->fabric, from, to).count != 1)
        return INFINITY;
    Vec3 step = subtract(place_of(&t->fabric, to), place_of(&t->fabric, from));
    double harm = 0;
    for (size_t i = 0; i < fan_count(&t->fabric, from); i++) {
        const Triangle *triangle = fan_triangle(&t->fabric, from, i);
        Corners c = corners_of(&t->fabric, triangle), moved = c;
        moved.at[corner_of(triangle, from)] = place_of(&t->fabric, to);
        if (height_of(c) < t->height)
            continue;
        if (corner_of(triangle, to) < 0 && turns_over(t, c, moved))
            return INFINITY;
        harm += fabs(dot(step, area_of(c)));
    }
    return harm;
}

static bool collapse(Tidying *t, uint32_t a, uint32_t b) {
    double of_a = harm_of_move(t, a, b), of_b = harm_of_move(t, b, a);
    if (isinf(lesser(of_a, of_b)) || !fabric_can_collapse(&t->fabric, a, b))
        return false;
    fabric_collapse(&t->fabric, of_a <= of_b ? a : b, of_a <= of_b ? b : a);
    return true;
}

// Puts the far corner of a cap into its long side: the triangle beyond is split there, and the cap
// goes. On the mirror plane there is none beyond.
static bool remove_cap(Tidying *t, uint32_t index, uint32_t a, uint32_t b, uint32_t far) {
    Fabric *fabric = &t->fabric;
    Edge edge = fabric_edge(fabric, a, b);
    if (edge.count == 1 && t->mirror != MIRROR_NONE && !is_on_mirror(t, far)) {
        *coordinate(&fabric->vertices.items[far].at, t->mirror) = 0;
        fabric_remove(fabric, index);
        return true;
    }
    Corners flipped[2];
    if (!fabric_can_flip(fabric, a, b, flipped) ||
        (is_on_mirror(t, edge.far[0]) && is_on_mirror(t, edge.far[1])))
        return false;
    Triangle *own = &fabric->triangles.items[index],
             *beyond = &fabric->triangles.items[edge.triangles[edge.triangles[0] == index]];
    Corners other = corners_of(fabric, beyond);
    if (height_of(other) < t->height) { // the edge must shorten, or two caps would flip for ever
        if (distance(place_of(fabric, edge.far[0]), place_of(fabric, edge.far[1])) >=
            distance(place_of(fabric, a), place_of(fabric, b)))
            return false;
    } else if (turns_over(t, other, flipped[0]) || turns_over(t, other, flipped[1])) {
        return false;
    }
    own->part = beyond->part;
    fabric_flip(fabric, a, b);
    return true;
}

// Whether the triangles of a part would still pass by a vertex's place if it went to a neighbour.
static bool stays_covered(const Tidying *t, uint32_t from, uint32_t to, uint32_t part) {
    Vec3 place = place_of(&t->fabric, from);
    for (size_t i = 0; i < fan_count(&t->fabric, from); i++) {
        const Triangle *triangle = fan_triangle(&t->fabric, from, i);
        Corners moved = corners_of(&t->fabric, triangle);
        moved.at[corner_of(triangle, from)] = place_of(&t->fabric, to);
        if (triangle->part == part &&
            distance(nearest_on_triangle(moved, place), place) < t->height)
            return true;
    }
    return false;
}

static bool may_slide(const Tidying *t, uint32_t from, uint32_t to) {
    Vec3 step = subtract(place_of(&t->fabric, to), place_of(&t->fabric, from));
    for (size_t i = 0; i < fan_count(&t->fabric, from); i++) {
        const Triangle *triangle = fan_triangle(&t->fabric, from, i);
        Corners c = corners_of(&t->fabric, triangle), moved = c;
        moved.at[corner_of(triangle, from)] = place_of(&t->fabric, to);
        bool is_low = height_of(c) < t->height;
        if ((!is_low && fabs(dot(step, normal_of(c))) > t->height) ||
            (corner_of(triangle, to) < 0 && height_of(moved) > t->height &&
             turns_over(t, c, moved)) ||
            !stays_covered(t, from, to, triangle->part))
            return false;
    }
    return !isinf(harm_of_move(t, from, to));
}

// A vertex within a flat face, or along a straight edge, may go to a neighbour however far that is.
static bool slide_away(Tidying *t, uint32_t v) {
    fabric_ring(&t->fabric, v, &t->ring);
    for (size_t i = 0; i < t->ring.count && t->ring.count <= MOST_SLIDING_FAN; i++) {
        if (may_slide(t, v, t->ring.items[i]) &&
            fabric_can_collapse(&t->fabric, v, t->ring.items[i])) {
            fabric_collapse(&t->fabric, v, t->ring.items[i]);
            return true;
        }
    }
    return false;
}

static bool remove_sliver(Tidying *t, uint32_t index) {
    Triangle triangle = t->fabric.triangles.items[index];
    Corners c = corners_of(&t->fabric, &triangle);
    int longest = longest_side(c), shortest = side_of(c, 1) < side_of(c, 0);
    shortest = side_of(c, 2) < side_of(c, shortest) ? 2 : shortest;
    const uint32_t *v = triangle.corners;
    uint32_t a = v[longest], b = v[(longest + 1) % 3], far = v[(longest + 2) % 3];
    return (side_of(c, shortest) < 2 * t->height &&
            collapse(t, v[shortest], v[(shortest + 1) % 3])) ||
           remove_cap(t, index, a, b, far) || slide_away(t, far) || slide_away(t, a) ||
           slide_away(t, b);
}

static size_t tidy_level(Tidying *t, double height, bool only_steps) {
    t->height = height;
    t->only_steps = only_steps;
    size_t removed = 0;
    for (size_t pass = 0, before = NONE; pass < MOST_PASSES && removed != before; pass++) {
        before = removed;
        for (uint32_t i = 0; i < t->fabric.triangles.count; i++)
            if (!t->fabric.triangles.items[i].gone && is_harmful(t, &t->fabric.triangles.items[i]))
                removed += remove_sliver(t, i);
    }
    return removed;
}

// The lowest go first, so that points that are nearly one become one before any other moves.
size_t tidy_slivers(Body *body, MirrorAxis mirror, double height, double step) {
    Tidying t = {fabric_create(body), mirror, .rounding = height / 100};
    size_t removed = 0;
    for (int level = -3; level <= 0; level++)
        removed += tidy_level(&t, height * pow(10, level), false);
    if (step > height) {
        removed += tidy_level(&t, sqrt(step * height), true);
        removed += tidy_level(&t, step, true);
        removed += tidy_level(&t, height, false);
    }
    fabric_store(&t.fabric, body);
    fabric_release(&t.fabric);
    free(t.ring.items);
    return removed;
}
