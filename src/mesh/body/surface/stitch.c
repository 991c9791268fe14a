#include "mesh/body/surface/stitch.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/sets.h"
#include "mesh/body/surface/tree.h"

#include <string.h>

// Indices by a key of three numbers, several to a key. A slot holds an index plus 1.
typedef struct {
    uint32_t *slots, *before;
    uint64_t mask;
} Table;

static Table table_create(size_t count) {
    uint64_t size = 16;
    while (size < 2 * count)
        size *= 2;
    return (Table){NEW(uint32_t, size), NEW(uint32_t, count), size - 1};
}

static uint32_t *table_slot(const Table *table, const uint64_t key[3]) {
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++) {
        hash = (hash ^ key[k] ^ key[k] >> 32) * 0x9E3779B97F4A7C15;
        hash ^= hash >> 29;
    }
    return &table->slots[hash & table->mask];
}

static void table_add(Table *table, uint32_t *slot, uint32_t index) {
    table->before[index] = *slot;
    *slot = index + 1;
}

static void table_release(Table *table) {
    free(table->slots);
    free(table->before);
}

static void renumber(Body *body, const uint32_t *index) {
    for (size_t i = 0; i < body->facets.count; i++)
        for (int k = 0; k < 3; k++)
            body->facets.items[i].corners[k] = index[body->facets.items[i].corners[k]];
}

static void weld_same(Body *body) {
    Table table = table_create(body->points.count);
    uint32_t *index = NEW(uint32_t, body->points.count);
    Vec3 *points = body->points.items;
    for (uint32_t i = 0; i < body->points.count; i++) {
        points[i] = add(points[i], (Vec3){0}); // -0 becomes 0
        uint64_t key[3];
        memcpy(key, &points[i], sizeof key);
        uint32_t *slot = table_slot(&table, key), same = *slot;
        while (same && distance_squared(points[same - 1], points[i]) > 0)
            same = table.before[same - 1];
        index[i] = same ? same - 1 : i;
        if (!same)
            table_add(&table, slot, i);
    }
    renumber(body, index);
    free(index);
    table_release(&table);
}

static void sorted_corners(const Facet *facet, uint64_t key[3]) {
    uint64_t a = facet->corners[0], b = facet->corners[1], c = facet->corners[2];
    key[0] = a < b && a < c ? a : b < c ? b : c;
    key[2] = a > b && a > c ? a : b > c ? b : c;
    key[1] = a + b + c - key[0] - key[2];
}

static void drop_needless(Body *body, double least_height, Tally *tally) {
    Table table = table_create(body->facets.count);
    bool *dropped = NEW(bool, body->facets.count);
    for (uint32_t i = 0; i < body->facets.count; i++) {
        Corners c = facet_corners(body, i);
        if (height_of(c) <= least_height || shape_of(c) < 1e-14) {
            dropped[i] = true;
            tally->slivers++;
            continue;
        }
        uint64_t key[3], other[3];
        sorted_corners(&body->facets.items[i], key);
        uint32_t *slot = table_slot(&table, key);
        for (uint32_t same = *slot; same && !dropped[i]; same = table.before[same - 1]) {
            sorted_corners(&body->facets.items[same - 1], other);
            dropped[i] = memcmp(key, other, sizeof key) == 0;
        }
        if (dropped[i])
            tally->duplicates++;
        else
            table_add(&table, slot, i);
    }
    body_drop(body, dropped);
    free(dropped);
    table_release(&table);
}

void stitch_exactly(Body *body, Tally *tally) {
    weld_same(body);
    drop_needless(body, 0, tally);
}

// Marks the ends of open edges. Returns null if there are none.
static bool *find_open_points(const Body *body, const uint32_t *links) {
    bool *is_open = NEW(bool, body->points.count), any = false;
    for (uint32_t side = 0; side < 3 * body->facets.count; side++)
        if (links[side] == side)
            any = is_open[side_corner(body, side, 0)] = is_open[side_corner(body, side, 1)] = true;
    if (any)
        return is_open;
    free(is_open);
    return NULL;
}

// Cells are twice the reach wide, so the eight at a point's corner hold all that is near it.
static uint32_t *cell_slot(const Table *table, Vec3 point, double reach, int neighbour) {
    uint64_t key[3];
    for (int k = 0; k < 3; k++) {
        double at = *coordinate(&point, k) / (2 * reach), cell = floor(at);
        key[k] = (uint64_t)(int64_t)(cell + (neighbour >> k & 1 ? at - cell < 0.5 ? -1 : 1 : 0));
    }
    return table_slot(table, key);
}

// Moves each open point to the nearest within reach that has stayed, or if `to_any` is not open.
static void weld_near(Body *body, const bool *is_open, double reach, bool to_any, Tally *tally) {
    Table table = table_create(body->points.count);
    uint32_t *index = sets_create(body->points.count);
    const Vec3 *points = body->points.items;
    for (uint32_t i = 0; i < body->points.count; i++)
        if (!is_open[i] && to_any)
            table_add(&table, cell_slot(&table, points[i], reach, 0), i);
    for (uint32_t i = 0; i < body->points.count; i++) {
        if (!is_open[i])
            continue;
        double least = reach;
        for (int cell = 0; cell < 8; cell++) {
            for (uint32_t next = *cell_slot(&table, points[i], reach, cell); next;
                 next = table.before[next - 1]) {
                if (distance_squared(points[next - 1], points[i]) < least * least) {
                    least = distance(points[next - 1], points[i]);
                    index[i] = next - 1;
                }
            }
        }
        if (index[i] == i) {
            table_add(&table, cell_slot(&table, points[i], reach, 0), i);
        } else {
            tally->welded++;
            tally->widest_weld = greater(tally->widest_weld, least);
        }
    }
    renumber(body, index);
    free(index);
    table_release(&table);
}

typedef struct {
    uint32_t side, point;
    double part, gap;
} Junction;

static int along_sides(const void *one, const void *other) {
    const Junction *a = one, *b = other;
    return a->side != b->side   ? COMPARE(a->side, b->side)
           : a->part != b->part ? COMPARE(a->part, b->part)
                                : COMPARE(a->point, b->point);
}

// The open edge nearest to a point, which it is within `reach` of and `clearance` from the ends of.
static Junction find_junction(const Body *body, const Indices *sides, const Indices *near,
                              uint32_t point, double reach, double clearance) {
    Junction best = {NONE, point, 0};
    Vec3 at = body->points.items[point];
    for (size_t i = 0; i < near->count; i++) {
        uint32_t side = sides->items[near->items[i]];
        Vec3 a = side_point(body, side, 0), b = side_point(body, side, 1);
        double part = part_along(a, b, at), gap = distance(between(a, b, part), at);
        if (gap < reach && lesser(part, 1 - part) * distance(a, b) > clearance &&
            side_corner(body, side, 2) != point) {
            reach = gap;
            best = (Junction){side, point, part, gap};
        }
    }
    return best;
}

// Splits a facet at one of its sides in a call. Returns whether any was split.
static bool close_junctions(Body *body, double reach, double clearance, Tally *tally) {
    uint32_t *links = edges_link(body);
    bool *is_open = find_open_points(body, links);
    Body border = {.points = {body->points.items}}; // open edges, as facets of no area
    Indices sides = {0}, near = {0};
    for (uint32_t side = 0; side < 3 * body->facets.count; side++) {
        if (links[side] != side)
            continue;
        uint32_t a = side_corner(body, side, 0), b = side_corner(body, side, 1);
        PUSH(border.facets, (Facet){{a, b, b}});
        PUSH(sides, side);
    }
    Tree tree = tree_create(&border);
    ARRAY(Junction) junctions = {0};
    Vec3 margin = {reach, reach, reach};
    for (uint32_t i = 0; i < body->points.count && sides.count; i++) {
        if (!is_open[i])
            continue;
        Vec3 at = body->points.items[i];
        tree_within(&tree, (Box){subtract(at, margin), add(at, margin)}, &near);
        Junction junction = find_junction(body, &sides, &near, i, reach, clearance);
        if (junction.side != NONE)
            PUSH(junctions, junction);
    }
    sort(junctions.items, junctions.count, sizeof(Junction), along_sides);
    for (size_t i = 0, last = NONE; i < junctions.count; i++) {
        Junction junction = junctions.items[i];
        if (junction.side != last && junction.side / 3 == last / 3)
            continue;
        last = junction.side;
        Facet first = body->facets.items[last / 3];
        first.corners[(last + 1) % 3] = junction.point;
        body->facets.items[last / 3].corners[last % 3] = junction.point;
        PUSH(body->facets, first);
        tally->junctions++;
        tally->widest_weld = greater(tally->widest_weld, junction.gap);
    }
    tree_release(&tree);
    free(links);
    free(is_open);
    free(border.facets.items);
    free(sides.items);
    free(near.items);
    free(junctions.items);
    return junctions.count > 0;
}

void stitch_cracks(Body *body, double size, double widest, Tally *tally) {
    double least_height = ROUNDING * size / 2;
    weld_same(body);
    drop_needless(body, least_height, tally);
    int levels = (int)lround(log10(widest / ROUNDING));
    for (int level = 0; level <= levels; level++) {
        double reach = ROUNDING * size * pow(10, level);
        uint32_t *links = edges_link(body);
        bool *is_open = find_open_points(body, links);
        free(links);
        if (!is_open)
            return;
        // Only a stray copy of a facet needs that, and it would tear a narrow face from afar.
        weld_near(body, is_open, reach, reach < 2 * LOWEST_SLIVER * size, tally);
        free(is_open);
        drop_needless(body, least_height, tally);
        // A point near an edge's end may yet be welded to it at a wider reach.
        double clearance = level < levels ? lesser(30 * reach, widest * size) : reach / 2;
        for (int i = 0; i < 6 && close_junctions(body, reach, clearance, tally); i++)
            drop_needless(body, 0, tally);
    }
}
