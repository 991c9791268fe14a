#include "mesh/bisect/edges.h"

#include <string.h>

static ShapeEdges shape_edges(const Shape *shape) {
    ShapeEdges edges = {.polygon_count = 1,
                        .polygons = {{(uint8_t)shape->corner_count, {0, 1, 2, 3}}}};
    if (shape->dimension == 3) {
        edges.polygon_count = shape->face_count;
        memcpy(edges.polygons, shape->faces, sizeof edges.polygons);
    }
    memset(edges.between, NO_EDGE, sizeof edges.between);
    for (int p = 0; p < edges.polygon_count; p++) {
        const ShapeFace *polygon = &edges.polygons[p];
        for (int k = 0; k < polygon->corner_count; k++) {
            uint8_t a = polygon->corners[k], b = polygon->corners[(k + 1) % polygon->corner_count];
            if (edges.between[a][b] != NO_EDGE)
                continue;
            edges.between[a][b] = edges.between[b][a] = (int8_t)edges.count;
            edges.ends[edges.count][0] = a;
            edges.ends[edges.count++][1] = b;
        }
    }
    return edges;
}

// An edge as one cell has it.
typedef struct {
    GlobalIndex nodes[2];
    size_t cell;
    int edge;
} Use;

static int compare_uses(const void *first, const void *second) {
    return compare_index_lists(((const Use *)first)->nodes, ((const Use *)second)->nodes, 2);
}

static void number_edges(Edges *edges) {
    const MeshCell *cells = edges->mesh->cells.items;
    ARRAY(Use) uses = {0};
    for (size_t i = 0; i < edges->mesh->cells.count; i++) {
        const ShapeEdges *own = cell_edges(edges, i);
        for (int k = 0; k < own->count; k++) {
            GlobalIndex a = cells[i].nodes[own->ends[k][0]], b = cells[i].nodes[own->ends[k][1]];
            PUSH(uses, (Use){{a < b ? a : b, a < b ? b : a}, i, k});
        }
    }
    sort(uses.items, uses.count, sizeof(Use), compare_uses);
    for (size_t u = 0; u < uses.count; u++) {
        const Use *use = &uses.items[u];
        edges->count += u == 0 || compare_uses(use - 1, use) != 0;
        edges->of_cell[use->cell][use->edge] = edges->count - 1;
    }
    edges->middles = NEW(Vec3, edges->count);
    edges->lengths = NEW(double, edges->count);
    for (size_t u = 0; u < uses.count; u++) {
        const Use *use = &uses.items[u];
        const uint8_t *ends = cell_edges(edges, use->cell)->ends[use->edge];
        Vec3 a = cells[use->cell].corners[ends[0]], b = cells[use->cell].corners[ends[1]];
        size_t edge = edges->of_cell[use->cell][use->edge];
        edges->middles[edge] = scale(0.5, add(a, b));
        edges->lengths[edge] = norm(subtract(a, b));
    }
    free(uses.items);
}

static void link_opposites(Edges *edges) {
    for (size_t i = 0; i < edges->mesh->cells.count; i++) {
        const ShapeEdges *own = cell_edges(edges, i);
        for (const ShapeFace *quad = own->polygons; quad < own->polygons + own->polygon_count;
             quad++)
            for (int k = 0; k < 4 && quad->corner_count == 4; k++)
                PUSH(edges->links, (GlobalIndex)(polygon_edge(edges, i, quad, k) * edges->count +
                                                 polygon_edge(edges, i, quad, k + 2)));
    }
    edges->links.count = sort_unique(edges->links.items, edges->links.count);
}

static size_t root_of(size_t *parents, size_t edge) {
    for (; parents[edge] != edge; edge = parents[edge])
        parents[edge] = parents[parents[edge]];
    return edge;
}

static void find_bands(Edges *edges) {
    size_t *bands = edges->bands = NEW(size_t, edges->count);
    for (size_t e = 0; e < edges->count; e++)
        bands[e] = e;
    for (size_t l = 0; l < edges->links.count && edges->count > 0; l++) {
        size_t link = (size_t)edges->links.items[l], a = root_of(bands, link / edges->count),
               b = root_of(bands, link % edges->count);
        bands[a > b ? a : b] = a > b ? b : a;
    }
    for (size_t e = 0; e < edges->count; e++)
        bands[e] = bands[bands[e]];
}

Edges edges_find(const Mesh *mesh) {
    Edges edges = {mesh, .of_cell = allocate(mesh->cells.count, sizeof *edges.of_cell)};
    for (int shape = SHAPE_TRIANGLE; shape < SHAPE_COUNT; shape++)
        edges.of_shape[shape] = shape_edges(&shapes[shape]);
    number_edges(&edges);
    link_opposites(&edges);
    find_bands(&edges);
    return edges;
}

void edges_release(Edges *edges) {
    free(edges->of_cell);
    free(edges->middles);
    free(edges->lengths);
    free(edges->bands);
    free(edges->links.items);
}
