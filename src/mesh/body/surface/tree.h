// A tree of boxes, to find the facets near a place.
#pragma once

#include "mesh/body/surface/triangle.h"

typedef struct {
    Box box;
    uint32_t first, count; // of `order` in a leaf. Otherwise count is 0, and first the first child
} Branch;

typedef struct {
    const Body *body; // borrowed
    ARRAY(Branch) branches;
    uint32_t *order;
} Tree;

Tree tree_create(const Body *body);
void tree_release(Tree *tree);

// Sets `found` to the facets whose boxes meet this one.
void tree_within(const Tree *tree, Box box, Indices *found);

// Gives a facet's point nearest to `point`, or false if the facet is not wanted.
typedef bool FootFinder(const void *context, uint32_t facet, Vec3 point, Vec3 *foot);

typedef struct {
    uint32_t facet; // or NONE, with the point itself
    Vec3 at;
} Foot;

// Without a finder, all facets count. A `hint` that is not NONE shortens the search.
Foot tree_nearest(const Tree *tree, Vec3 point, uint32_t hint, FootFinder *finder,
                  const void *context);

// The first facet but `own` that the segment meets, or NONE.
uint32_t tree_hit(const Tree *tree, Vec3 from, Vec3 to, uint32_t own);

Box facet_box(const Body *body, size_t facet);
