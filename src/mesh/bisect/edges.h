// A mesh's edges, in bands. A band is all the edges that are linked by lying opposite each other in
// quadrilaterals; they can only be halved together.
#pragma once

#include "mesh/mesh.h"

enum { MAX_EDGES = 12, NO_EDGE = -1 };

typedef struct {
    int count;
    uint8_t ends[MAX_EDGES][2];
    int8_t between[MAX_CORNERS][MAX_CORNERS]; // the edge, or NO_EDGE
    int polygon_count;
    ShapeFace polygons[MAX_FACES]; // the faces, or in 2D the cell itself
} ShapeEdges;

typedef struct {
    const Mesh *mesh;
    ShapeEdges of_shape[SHAPE_COUNT];
    size_t count;
    size_t (*of_cell)[MAX_EDGES];
    Vec3 *middles;
    double *lengths;
    size_t *bands; // of each edge: the first edge of its band
    // Each pair of opposite edges, both ways round, as first * count + second; sorted.
    ARRAY(GlobalIndex) links;
} Edges;

Edges edges_find(const Mesh *mesh);
void edges_release(Edges *edges);

static inline const ShapeEdges *cell_edges(const Edges *edges, size_t cell) {
    return &edges->of_shape[edges->mesh->cells.items[cell].shape];
}

static inline size_t edge_between(const Edges *edges, size_t cell, int from, int to) {
    return edges->of_cell[cell][cell_edges(edges, cell)->between[from][to]];
}

// The side of a polygon that starts at its corner k, which may be past the last.
static inline size_t polygon_edge(const Edges *edges, size_t cell, const ShapeFace *polygon,
                                  int k) {
    return edge_between(edges, cell, polygon->corners[k % polygon->corner_count],
                        polygon->corners[(k + 1) % polygon->corner_count]);
}
