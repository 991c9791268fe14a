#include "mesh/bisect/split.h"

enum { APEX = 4 };

// A piece on its way, with the turn of the edge between each two corners; 0 if it stays whole.
typedef struct {
    Piece piece;
    size_t turns[MAX_CORNERS][MAX_CORNERS];
} Cutting;

// For each corner, the other end of its edge among those that are halved together; or itself.
typedef struct {
    uint8_t of[MAX_CORNERS];
    unsigned starts; // a bit for the corners on one side of the cut
} Partners;

static Partners find_partners(const ShapeEdges *own, uint8_t from, uint8_t to) {
    Partners partners = {{0, 1, 2, 3, 4, 5, 6, 7}, 1u << from};
    partners.of[from] = to;
    partners.of[to] = from;
    for (int pass = 0; pass < 2; pass++) // the far edge of a hexahedron is two faces away
        for (const ShapeFace *quad = own->polygons; quad < own->polygons + own->polygon_count;
             quad++)
            for (int k = 0; k < 4 && quad->corner_count == 4; k++) {
                uint8_t a = quad->corners[k], b = quad->corners[(k + 1) % 4],
                        beside_b = quad->corners[(k + 2) % 4],
                        beside_a = quad->corners[(k + 3) % 4];
                if (partners.of[a] != b)
                    continue;
                partners.of[beside_a] = beside_b;
                partners.of[beside_b] = beside_a;
                partners.starts |= 1u << (partners.starts >> a & 1 ? beside_a : beside_b);
            }
    return partners;
}

// The piece on the corners `sources` of `whole`, of which those in `moved` go to the middles of
// their edges. A new edge has the turn of the old one beside it, if both its ends moved.
static Cutting part_of(const Cutting *whole, ShapeKind shape, const uint8_t *sources,
                       const Partners *partners, unsigned moved) {
    Cutting part = {{(uint8_t)shape}};
    for (int k = 0; k < shapes[shape].corner_count; k++) {
        uint8_t a = sources[k];
        part.piece.corners[k] = whole->piece.corners[a];
        if (moved >> a & 1)
            part.piece.corners[k] |= whole->piece.corners[partners->of[a]];
        for (int j = 0; j < shapes[shape].corner_count; j++)
            if ((moved >> a & 1) == (moved >> sources[j] & 1))
                part.turns[k][j] = whole->turns[a][sources[j]];
    }
    return part;
}

static void split(const Edges *edges, const Cutting *cutting, Pieces *pieces) {
    static const uint8_t all[MAX_CORNERS] = {0, 1, 2, 3, 4, 5, 6, 7};
    ShapeKind shape = cutting->piece.shape;
    const ShapeEdges *own = &edges->of_shape[shape];
    uint8_t from = 0, to = 0;
    for (int k = 0; k < own->count; k++) {
        uint8_t a = own->ends[k][0], b = own->ends[k][1];
        if (cutting->turns[a][b] &&
            (from == to || cutting->turns[a][b] < cutting->turns[from][to])) {
            from = a < b ? a : b;
            to = a < b ? b : a;
        }
    }
    if (from == to) {
        pieces->items[pieces->count++] = cutting->piece;
        return;
    }
    Partners partners = find_partners(own, from, to);
    unsigned ends = 0;
    for (int k = 0; k < MAX_CORNERS; k++)
        ends |= (partners.starts >> k & 1) << partners.of[k];
    Cutting part = part_of(cutting, shape, all, &partners, ends);
    split(edges, &part, pieces);
    bool side_edge = shape == SHAPE_PYRAMID && to == APEX; // leaves two tetrahedra over a pyramid
    for (int k = 1; k <= 1 + side_edge; k++) {
        const uint8_t tip[MAX_CORNERS] = {from, (uint8_t)((from + k) % 4),
                                          (uint8_t)((from + k + 1) % 4), APEX};
        part = part_of(cutting, side_edge ? SHAPE_TETRAHEDRON : shape, side_edge ? tip : all,
                       &partners, partners.starts);
        split(edges, &part, pieces);
    }
}

void split_cell(const Edges *edges, const size_t *turns, size_t cell, Pieces *pieces) {
    const ShapeEdges *own = cell_edges(edges, cell);
    Cutting whole = {{edges->mesh->cells.items[cell].shape, {1, 2, 4, 8, 16, 32, 64, 128}}};
    for (int k = 0; k < own->count; k++) {
        uint8_t a = own->ends[k][0], b = own->ends[k][1];
        whole.turns[a][b] = whole.turns[b][a] = turns[edges->bands[edges->of_cell[cell][k]]];
    }
    pieces->count = 0;
    split(edges, &whole, pieces);
}

static void insert_sorted(GlobalIndex *list, int count, GlobalIndex value) {
    for (; count > 0 && list[count - 1] > value; count--)
        list[count] = list[count - 1];
    list[count] = value;
}

// The edges between the corners in `mask`, in their global order. Returns how many there are.
static int edges_within(const Edges *edges, size_t cell, unsigned mask, GlobalIndex *found) {
    const ShapeEdges *own = cell_edges(edges, cell);
    int count = 0;
    for (int k = 0; k < own->count; k++)
        if (mask >> own->ends[k][0] & mask >> own->ends[k][1] & 1)
            insert_sorted(found, count++, (GlobalIndex)edges->of_cell[cell][k]);
    return count;
}

// Sums in the global order, so that every cell gets the same bits. The middle of a face or a cell
// follows its edges as in a Coons patch.
static Vec3 corner_place(const Edges *edges, const Vec3 *bows, size_t cell, unsigned mask) {
    int corners = __builtin_popcount(mask);
    if (corners == 1)
        return edges->mesh->cells.items[cell].corners[__builtin_ctz(mask)];
    GlobalIndex within[MAX_EDGES] = {0};
    int count = edges_within(edges, cell, mask, within);
    Vec3 first = edges->middles[within[0]], offset = {0};
    for (int k = 0; k < count; k++) {
        offset = add_scaled(offset, 1.0 / count, subtract(edges->middles[within[k]], first));
        if (bows)
            offset = add_scaled(offset, 2.0 / corners, bows[within[k]]);
    }
    return add(first, offset);
}

MeshCell piece_cell(const Edges *edges, const Vec3 *bows, size_t cell, const Piece *piece) {
    MeshCell made = {.shape = piece->shape};
    for (int k = 0; k < shapes[piece->shape].corner_count; k++)
        made.corners[k] = corner_place(edges, bows, cell, piece->corners[k]);
    return made;
}

// An edge or a face is known by its first and last edge.
GlobalIndex piece_node(const Edges *edges, size_t cell, uint8_t corner) {
    GlobalIndex within[MAX_EDGES], all = (GlobalIndex)edges->count;
    int count = edges_within(edges, cell, corner, within);
    if (count == 0)
        return edges->mesh->cells.items[cell].nodes[__builtin_ctz(corner)];
    return -1 - (count == MAX_EDGES ? all * all + (GlobalIndex)cell
                                    : within[0] * all + within[count - 1]);
}
