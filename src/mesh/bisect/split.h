// Splits one cell. Since all cells halve their bands in one order, two cells split the face between
// them in the same way, without knowing of each other.
#pragma once

#include "mesh/bisect/edges.h"

// A pyramid gives the most: the two tetrahedra from each side edge have up to four edges to halve.
enum { MAX_PIECES = 64 };

// A corner of a piece is the middle of some corners of the cell, which it has a bit for.
typedef struct {
    uint8_t shape, corners[MAX_CORNERS];
} Piece;

typedef struct {
    int count;
    Piece items[MAX_PIECES];
} Pieces;

// `turns` is, for each band, its place in the order, from 1; or 0 if it stays whole.
void split_cell(const Edges *edges, const size_t *turns, size_t cell, Pieces *pieces);

// The shape and the corners of a piece. `bows`, unless null, moves the middle of each edge.
MeshCell piece_cell(const Edges *edges, const Vec3 *bows, size_t cell, const Piece *piece);

// The cell's own node for a corner of a piece, or else a negative key that all cells agree on.
GlobalIndex piece_node(const Edges *edges, size_t cell, uint8_t corner);
