#include "mesh/box_tree.h"

#include <stdbool.h>

enum { LEAF = 4 };

typedef struct {
    size_t node, first, count;
} Range;

static Range half_of(Range range, size_t half) {
    size_t lower = range.count / 2;
    return (Range){2 * range.node + half, range.first + half * lower,
                   half ? range.count - lower : lower};
}

static int compare_along(const void *first, const void *second, void *axis) {
    const BoxedItem *a = first, *b = second;
    int k = *(const int *)axis,
        order = COMPARE(coordinate_of(a->box.low, k) + coordinate_of(a->box.high, k),
                        coordinate_of(b->box.low, k) + coordinate_of(b->box.high, k));
    return order ? order : COMPARE(a->index, b->index);
}

static void build(BoxTree *tree, Range range) {
    BoxedItem *items = tree->items + range.first;
    Box box = empty_box(), middles = empty_box();
    for (size_t i = 0; i < range.count; i++) {
        box = box_with(box_with(box, items[i].box.low), items[i].box.high);
        middles = box_with(middles, box_center(items[i].box));
    }
    tree->nodes[range.node] = box;
    if (range.count <= LEAF)
        return;
    Vec3 extent = subtract(middles.high, middles.low);
    int axis = extent.x >= greater(extent.y, extent.z) ? 0 : extent.y >= extent.z ? 1 : 2;
    qsort_r(items, range.count, sizeof *items, compare_along, &axis);
    build(tree, half_of(range, 0));
    build(tree, half_of(range, 1));
}

BoxTree box_tree_create(size_t count, ItemBox *box_of, const void *context) {
    BoxTree tree = {count, NEW(BoxedItem, count), NEW(Box, 4 * count / LEAF + 2)};
    for (size_t i = 0; i < count; i++)
        tree.items[i] = (BoxedItem){box_of(context, i), i};
    build(&tree, (Range){1, 0, count});
    return tree;
}

void box_tree_release(BoxTree *tree) {
    free(tree->items);
    free(tree->nodes);
    *tree = (BoxTree){0};
}

typedef struct {
    Vec3 point;
    ItemDistance *distance;
    const void *context;
    double least;
    size_t found;
} Search;

static void search_range(const BoxTree *tree, Range range, Search *search) {
    if (range.count <= LEAF) {
        for (const BoxedItem *item = tree->items + range.first; range.count-- > 0; item++) {
            double distance = box_distance(item->box, search->point);
            if (distance < search->least)
                distance = greater(distance,
                                   search->distance(search->context, item->index, search->point));
            if (distance < search->least) {
                search->least = distance;
                search->found = item->index;
            }
        }
        return;
    }
    double distances[] = {box_distance(tree->nodes[2 * range.node], search->point),
                          box_distance(tree->nodes[2 * range.node + 1], search->point)};
    for (size_t turn = 0, half = distances[1] < distances[0]; turn < 2; turn++, half = 1 - half)
        if (distances[half] < search->least)
            search_range(tree, half_of(range, half), search);
}

size_t box_tree_nearest(const BoxTree *tree, Vec3 point, ItemDistance *distance,
                        const void *context) {
    Search search = {point, distance, context, INFINITY, 0};
    search_range(tree, (Range){1, 0, tree->count}, &search);
    return search.found;
}

static bool boxes_meet(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y &&
           b.low.y <= a.high.y && a.low.z <= b.high.z && b.low.z <= a.high.z;
}

static void visit_range(const BoxTree *tree, Range range, Box box, ItemVisit *visit,
                        void *context) {
    if (!boxes_meet(tree->nodes[range.node], box))
        return;
    for (size_t half = 0; half < 2 && range.count > LEAF; half++)
        visit_range(tree, half_of(range, half), box, visit, context);
    for (size_t i = range.first; i < range.first + range.count && range.count <= LEAF; i++)
        if (boxes_meet(tree->items[i].box, box))
            visit(context, tree->items[i].index);
}

void box_tree_visit(const BoxTree *tree, Box box, ItemVisit *visit, void *context) {
    visit_range(tree, (Range){1, 0, tree->count}, box, visit, context);
}
