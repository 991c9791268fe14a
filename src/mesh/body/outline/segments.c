#include "mesh/body/outline/segments.h"

double distance_to_segment(Vec3 point, Vec3 from, Vec3 to) {
    Vec3 along = subtract(to, from), offset = subtract(point, from);
    double squared = dot(along, along);
    return distance(offset,
                    scale(squared > 0 ? clamp(dot(offset, along) / squared, 0, 1) : 0, along));
}

// How far the ends of a segment are to the left of the line of another. True if they straddle it.
static bool straddles(const Body *body, size_t segment, size_t line, double sides[2]) {
    Vec3 origin = segment_end(body, line, 0), along = subtract(segment_end(body, line, 1), origin);
    double length = norm(along), rounding = 1e-14 * (length + norm(origin));
    for (int end = 0; end < 2; end++)
        sides[end] = cross(along, subtract(segment_end(body, segment, end), origin)).z / length;
    return lesser(sides[0], sides[1]) < -rounding && greater(sides[0], sides[1]) > rounding;
}

bool segments_cross(const Body *body, size_t first, size_t second, Vec3 *place) {
    double sides[2];
    if (!straddles(body, second, first, sides) || !straddles(body, first, second, sides))
        return false;
    Vec3 from = segment_end(body, first, 0);
    *place = add_scaled(from, sides[0] / (sides[0] - sides[1]),
                        subtract(segment_end(body, first, 1), from));
    return true;
}

SegmentTree segment_tree(const Body *body) {
    size_t leaves = 1;
    while (leaves < body->facets.count)
        leaves *= 2;
    Box *boxes = NEW(Box, 2 * leaves);
    for (size_t s = 0; s < leaves; s++) {
        boxes[leaves + s] = empty_box();
        for (int end = 0; end < 2 && s < body->facets.count; end++)
            boxes[leaves + s] = box_with(boxes[leaves + s], segment_end(body, s, end));
    }
    for (size_t k = leaves - 1; k > 0; k--)
        boxes[k] = (Box){lowest(boxes[2 * k].low, boxes[2 * k + 1].low),
                         highest(boxes[2 * k].high, boxes[2 * k + 1].high)};
    return (SegmentTree){leaves, boxes};
}

// Infinite if either is empty.
static double box_gap(Box a, Box b) {
    Vec3 gap = highest(subtract(a.low, b.high), subtract(b.low, a.high));
    return norm(highest(gap, (Vec3){0}));
}

static void collect(const SegmentTree *tree, size_t k, Box box, double reach, Indices *found) {
    if (box_gap(tree->boxes[k], box) > reach)
        return;
    if (k >= tree->leaves) {
        PUSH(*found, (uint32_t)(k - tree->leaves));
        return;
    }
    collect(tree, 2 * k, box, reach, found);
    collect(tree, 2 * k + 1, box, reach, found);
}

void segments_near(const SegmentTree *tree, Vec3 a, Vec3 b, double reach, Indices *found) {
    found->count = 0;
    collect(tree, 1, (Box){lowest(a, b), highest(a, b)}, reach, found);
}

static double nearest(const SegmentTree *tree, const Body *body, size_t k, Vec3 point,
                      double best) {
    Box spot = {point, point};
    if (box_gap(tree->boxes[k], spot) >= best)
        return best;
    if (k >= tree->leaves)
        return lesser(best, distance_to_segment(point, segment_end(body, k - tree->leaves, 0),
                                                segment_end(body, k - tree->leaves, 1)));
    size_t nearer =
        2 * k + (box_gap(tree->boxes[2 * k + 1], spot) < box_gap(tree->boxes[2 * k], spot));
    return nearest(tree, body, nearer ^ 1, point, nearest(tree, body, nearer, point, best));
}

double outline_distance(const Body *from, const Body *to) {
    SegmentTree tree = segment_tree(to);
    double furthest = 0;
    for (size_t s = 0; s < from->facets.count; s++) {
        Vec3 a = segment_end(from, s, 0), along = subtract(segment_end(from, s, 1), a);
        for (int k = 0; k <= 2; k++)
            furthest =
                greater(furthest, nearest(&tree, to, 1, add_scaled(a, k / 2.0, along), INFINITY));
    }
    free(tree.boxes);
    return furthest;
}
