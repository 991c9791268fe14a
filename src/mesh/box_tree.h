// A tree of bounding boxes, to find the items near a place.
#pragma once

#include "base/memory.h"
#include "base/vec3.h"

typedef struct {
    Box box;
    size_t index;
} BoxedItem;

// Node n holds a range of the items, and its children 2n and 2n + 1 the two halves of that.
typedef struct {
    size_t count;
    BoxedItem *items;
    Box *nodes;
} BoxTree;

typedef Box ItemBox(const void *context, size_t item);
typedef double ItemDistance(const void *context, size_t item, Vec3 point);
typedef void ItemVisit(void *context, size_t item);

BoxTree box_tree_create(size_t count, ItemBox *box_of, const void *context);
void box_tree_release(BoxTree *tree);

// An item counts as no nearer than its box, and the first at no distance ends the search. The tree
// must not be empty.
size_t box_tree_nearest(const BoxTree *tree, Vec3 point, ItemDistance *distance,
                        const void *context);

// Visits the items whose boxes meet `box`.
void box_tree_visit(const BoxTree *tree, Box box, ItemVisit *visit, void *context);
