#include "mesh/body/surface/tree.h"

enum { LEAF = 4, MOST_DEPTH = 48, STACK = 2 * MOST_DEPTH + 40 };

Box facet_box(const Body *body, size_t facet) {
    Corners c = facet_corners(body, facet);
    return box_with(box_with((Box){c.at[0], c.at[0]}, c.at[1]), c.at[2]);
}

// Halves the box of the centres along its longest side. Returns how many come first.
static uint32_t part_facets(uint32_t *order, Vec3 *centres, uint32_t count) {
    Box box = empty_box();
    for (uint32_t i = 0; i < count; i++)
        box = box_with(box, centres[i]);
    Vec3 span = subtract(box.high, box.low), middle = between(box.low, box.high, 0.5);
    int axis = span.x >= span.y && span.x >= span.z ? 0 : span.y >= span.z ? 1 : 2;
    uint32_t before = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (*coordinate(&centres[i], axis) >= *coordinate(&middle, axis))
            continue;
        Vec3 centre = centres[i];
        uint32_t facet = order[i];
        centres[i] = centres[before];
        order[i] = order[before];
        centres[before] = centre;
        order[before++] = facet;
    }
    return before;
}

static void grow(Tree *tree, Vec3 *centres, uint32_t branch, int depth) {
    uint32_t first = tree->branches.items[branch].first, count = tree->branches.items[branch].count;
    Box box = empty_box();
    if (count <= LEAF) {
        for (uint32_t i = first; i < first + count; i++) {
            Box own = facet_box(tree->body, tree->order[i]);
            box = box_with(box_with(box, own.low), own.high);
        }
        tree->branches.items[branch].box = box;
        return;
    }
    uint32_t before =
                 depth < MOST_DEPTH ? part_facets(tree->order + first, centres + first, count) : 0,
             child = (uint32_t)tree->branches.count;
    if (before == 0 || before == count)
        before = count / 2;
    PUSH(tree->branches, (Branch){.first = first, .count = before});
    PUSH(tree->branches, (Branch){.first = first + before, .count = count - before});
    for (uint32_t i = child; i < child + 2; i++) {
        grow(tree, centres, i, depth + 1);
        box = box_with(box_with(box, tree->branches.items[i].box.low),
                       tree->branches.items[i].box.high);
    }
    tree->branches.items[branch] = (Branch){box, child, 0};
}

Tree tree_create(const Body *body) {
    uint32_t count = (uint32_t)body->facets.count;
    Tree tree = {.body = body, .order = NEW(uint32_t, count)};
    Vec3 *centres = NEW(Vec3, count);
    for (uint32_t i = 0; i < count; i++) {
        tree.order[i] = i;
        centres[i] = centroid_of(facet_corners(body, i));
    }
    if (count) {
        PUSH(tree.branches, (Branch){.count = count});
        grow(&tree, centres, 0, 0);
    }
    free(centres);
    return tree;
}

void tree_release(Tree *tree) {
    free(tree->branches.items);
    free(tree->order);
}

static bool boxes_meet(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y &&
           b.low.y <= a.high.y && a.low.z <= b.high.z && b.low.z <= a.high.z;
}

void tree_within(const Tree *tree, Box box, Indices *found) {
    found->count = 0;
    uint32_t stack[STACK] = {0};
    for (int top = tree->branches.count > 0; top > 0;) {
        const Branch *branch = &tree->branches.items[stack[--top]];
        if (!boxes_meet(branch->box, box))
            continue;
        for (uint32_t i = branch->first; i < branch->first + branch->count; i++)
            if (boxes_meet(facet_box(tree->body, tree->order[i]), box))
                PUSH(*found, tree->order[i]);
        if (!branch->count) {
            stack[top++] = branch->first;
            stack[top++] = branch->first + 1;
        }
    }
}

static double box_distance_squared(const Box *box, Vec3 point) {
    return distance_squared(point, lowest(highest(point, box->low), box->high));
}

static bool any_foot(const void *body, uint32_t facet, Vec3 point, Vec3 *foot) {
    *foot = nearest_on_triangle(facet_corners(body, facet), point);
    return true;
}

Foot tree_nearest(const Tree *tree, Vec3 point, uint32_t hint, FootFinder *finder,
                  const void *context) {
    if (!finder) {
        finder = any_foot;
        context = tree->body;
    }
    Foot best = {NONE, point};
    double least = INFINITY;
    Vec3 foot;
    if (hint != NONE && finder(context, hint, point, &foot)) {
        best = (Foot){hint, foot};
        least = distance_squared(foot, point);
    }
    uint32_t stack[STACK];
    stack[0] = 0;
    for (int top = tree->branches.count > 0; top > 0;) {
        const Branch *branch = &tree->branches.items[stack[--top]];
        if (box_distance_squared(&branch->box, point) >= least)
            continue;
        for (uint32_t i = branch->first; i < branch->first + branch->count; i++) {
            if (finder(context, tree->order[i], point, &foot) &&
                distance_squared(foot, point) < least) {
                best = (Foot){tree->order[i], foot};
                least = distance_squared(foot, point);
            }
        }
        if (!branch->count) {
            const Branch *children = &tree->branches.items[branch->first];
            bool second_is_nearer = box_distance_squared(&children[1].box, point) <
                                    box_distance_squared(&children[0].box, point);
            stack[top++] = branch->first + !second_is_nearer;
            stack[top++] = branch->first + second_is_nearer;
        }
    }
    return best;
}

// How far along the segment it passes through the triangle; infinite if it does not.
static double passage(Corners c, Vec3 from, Vec3 to) {
    Vec3 area = area_of(c);
    double before = dot(area, subtract(from, c.at[0])), after = dot(area, subtract(to, c.at[0]));
    if (before * after > 0 || before == after)
        return INFINITY;
    double part = before / (before - after);
    for (int k = 0; k < 3; k++)
        if (corner_weight(c, area, k, between(from, to, part)) < 0)
            return INFINITY;
    return part;
}

uint32_t tree_hit(const Tree *tree, Vec3 from, Vec3 to, uint32_t own) {
    Indices near = {0};
    tree_within(tree, box_with((Box){from, from}, to), &near);
    uint32_t first = NONE;
    double least = INFINITY;
    for (size_t i = 0; i < near.count; i++) {
        double part = passage(facet_corners(tree->body, near.items[i]), from, to);
        if (near.items[i] != own && part < least) {
            first = near.items[i];
            least = part;
        }
    }
    free(near.items);
    return first;
}
