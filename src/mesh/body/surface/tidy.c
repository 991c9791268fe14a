#include "mesh/body/surface/tidy.h"

#include "mesh/body/surface/fabric.h"
#include "mesh/body/surface/limits.h"

enum { MOST_PASSES = 30 };

typedef struct {
    Fabric fabric;
    MirrorAxis mirror;
    double height;
} Tidying;

static bool is_on_mirror(const Tidying *t, uint32_t v) {
    Vec3 point = place_of(&t->fabric, v);
    return t->mirror != MIRROR_NONE && *coordinate(&point, t->mirror) == 0;
}

// A low triangle that lies smoothly among its neighbours is only a fine one.
static bool is_harmful(const Tidying *t, const Triangle *triangle) {
    Corners c = corners_of(&t->fabric, triangle);
    double height = height_of(c);
    if (height >= t->height)
        return false;
    for (int k = 0; k < 3; k++) {
        Edge edge = fabric_edge(&t->fabric, triangle->corners[k], triangle->corners[(k + 1) % 3]);
        for (int s = 0; s < 2 && edge.count == 2; s++) {
            const Triangle *other = &t->fabric.triangles.items[edge.triangles[s]];
            if (other->part != triangle->part ||
                dot(normal_of(c), normal_of(corners_of(&t->fabric, other))) < cos(CREASE_TURN))
                return true;
        }
        if (edge.count == 1)
            return true;
    }
    return height < 0.01 * t->height;
}

// How far the move takes the planes of the triangles that are not low; infinite if one turns over.
static double harm_of_move(const Tidying *t, uint32_t from, uint32_t to) {
    if (is_on_mirror(t, from) && fabric_edge(&t->fabric, from, to).count != 1)
        return INFINITY;
    Vec3 step = subtract(place_of(&t->fabric, to), place_of(&t->fabric, from));
    double harm = 0;
    for (size_t i = 0; i < fan_count(&t->fabric, from); i++) {
        const Triangle *triangle = fan_triangle(&t->fabric, from, i);
        Corners c = corners_of(&t->fabric, triangle), moved = c;
        int k = corner_of(triangle, from);
        moved.at[k] = place_of(&t->fabric, to);
        if (height_of(c) < t->height)
            continue;
        if (corner_of(triangle, to) < 0 && dot(normal_of(c), normal_of(moved)) < 0.5 &&
            height_of(moved) >= t->height)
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
    } else {
        for (int s = 0; s < 2; s++)
            if (dot(normal_of(flipped[s]), normal_of(other)) < 0.5 &&
                height_of(flipped[s]) >= t->height)
                return false;
    }
    own->part = beyond->part;
    fabric_flip(fabric, a, b);
    return true;
}

static bool remove_sliver(Tidying *t, uint32_t index) {
    Triangle triangle = t->fabric.triangles.items[index];
    Corners c = corners_of(&t->fabric, &triangle);
    int shortest = 0, longest = 0;
    for (int k = 1; k < 3; k++) {
        shortest = side_of(c, k) < side_of(c, shortest) ? k : shortest;
        longest = side_of(c, k) > side_of(c, longest) ? k : longest;
    }
    const uint32_t *v = triangle.corners;
    if (side_of(c, shortest) < 2 * t->height && collapse(t, v[shortest], v[(shortest + 1) % 3]))
        return true;
    if (remove_cap(t, index, v[longest], v[(longest + 1) % 3], v[(longest + 2) % 3]))
        return true;
    // Neither works next to a vertex of three triangles, which can go into one of its neighbours.
    for (int k = 0; k < 6; k++) {
        uint32_t from = v[k / 2], to = v[(k / 2 + 1 + k % 2) % 3];
        if (fan_count(&t->fabric, from) == 3 && !is_on_mirror(t, from) &&
            harm_of_move(t, from, to) < t->height * square(side_of(c, longest)) / 4 &&
            fabric_can_collapse(&t->fabric, from, to)) {
            fabric_collapse(&t->fabric, from, to);
            return true;
        }
    }
    return false;
}

// The lowest go first, so that points that are nearly one become one before any other moves.
size_t tidy_slivers(Body *body, MirrorAxis mirror, double height) {
    Tidying t = {fabric_create(body), mirror, height};
    size_t removed = 0;
    for (int level = -2; level <= 0; level++) {
        t.height = height * pow(30, level);
        for (size_t pass = 0, before = NONE; pass < MOST_PASSES && removed != before; pass++) {
            before = removed;
            for (uint32_t i = 0; i < t.fabric.triangles.count; i++)
                if (!t.fabric.triangles.items[i].gone &&
                    is_harmful(&t, &t.fabric.triangles.items[i]))
                    removed += remove_sliver(&t, i);
        }
    }
    fabric_store(&t.fabric, body);
    fabric_release(&t.fabric);
    return removed;
}
