// Cells that list a node more than once, as a structured block's do where it closes on an axis.
#include "mesh/faces.h"

#include <string.h>

// The sorted keys of the faces that have not shrunk to an edge or a point. Returns their count.
static size_t remaining_faces(const Element *cell, FaceKey keys[MAX_FACES]) {
    const Shape *shape = &shapes[cell->shape];
    size_t count = 0;
    for (int slot = 0; slot < shape->face_count; slot++) {
        keys[count] = face_key(cell->nodes, &shape->faces[slot]);
        count += face_key_size(keys[count]) >= shape->dimension;
    }
    sort(keys, count, sizeof *keys, compare_face_keys);
    return count;
}

static bool has_faces(const Element *cell, const FaceKey *keys, size_t count) {
    FaceKey own[MAX_FACES];
    return remaining_faces(cell, own) == count && memcmp(own, keys, count * sizeof *keys) == 0;
}

// Appends those of `count` nodes that the first `filled` corners lack. Returns the new count.
static int append_new(Element *cell, int filled, const GlobalIndex *nodes, int count) {
    for (int i = 0; i < count; i++) {
        int k = 0;
        while (k < filled && cell->nodes[k] != nodes[i])
            k++;
        if (k == filled)
            cell->nodes[filled++] = nodes[i];
    }
    return filled;
}

// Makes `base` the first face of the simpler shape, and tries the other nodes in each order.
static bool stand_on(Element *cell, const ShapeFace *base, const FaceKey *keys, size_t count) {
    static const uint8_t by_corners[MAX_CORNERS + 1] = {
        [3] = SHAPE_TRIANGLE, [4] = SHAPE_TETRAHEDRON, [5] = SHAPE_PYRAMID, [6] = SHAPE_PRISM};
    Element simpler = {.tag = cell->tag, .group = cell->group};
    int corners = 0;
    for (int k = 0; k < base->corner_count; k++)
        corners = append_new(&simpler, corners, &cell->nodes[base->corners[k]], 1);
    corners = append_new(&simpler, corners, cell->nodes, shapes[cell->shape].corner_count);
    simpler.shape = by_corners[corners];
    if (shapes[simpler.shape].dimension != shapes[cell->shape].dimension)
        return false;
    // Swapping the first and the last two of three in turn passes through all six orders.
    for (int order = 0; order < (simpler.shape == SHAPE_PRISM ? 6 : 1); order++) {
        if (has_faces(&simpler, keys, count)) {
            *cell = simpler;
            return true;
        }
        GlobalIndex *pair = &simpler.nodes[3 + order % 2], first = pair[0];
        pair[0] = pair[1];
        pair[1] = first;
    }
    return false;
}

void element_simplify(Element *cell) {
    const Shape *shape = &shapes[cell->shape];
    if (append_new(&(Element){0}, 0, cell->nodes, shape->corner_count) == shape->corner_count)
        return;
    FaceKey keys[MAX_FACES];
    size_t count = remaining_faces(cell, keys);
    for (int slot = 0; slot < shape->face_count && count < (size_t)shape->face_count; slot++)
        if (stand_on(cell, &shape->faces[slot], keys, count))
            return;
}
