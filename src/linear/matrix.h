// A sparse matrix of blocks, whose pattern is symmetric. As with cells, a rank owns a range of the
// rows, and a vector holds their unknowns, then those of the ghosts. All functions are collective.
#pragma once

#include "linear/blocks.h"
#include "parallel/domain.h"

typedef struct {
    GlobalIndex *cuts; // see parallel/partition.h
    GlobalIndex first;
    LocalIndex owned, total;
    GlobalIndex *ghosts; // sorted
    Halo halo;
    // The entries of row i run from starts[i] to starts[i + 1], and the first is the diagonal.
    // Their order does not depend on the partition.
    size_t *starts;
    LocalIndex *columns;
    Block *blocks;
    double *strengths; // of each entry: the area of the faces that it stands for
} Matrix;

// A row for each cell, with an entry for each neighbour in the order of the cell's faces.
void matrix_of_domain(Matrix *matrix, const Domain *domain);

typedef struct {
    GlobalIndex row, column;
} Place;

// With an entry at each of the places, which lie in this rank's rows and include their diagonals.
// They may repeat, and are sorted in place. Takes over `cuts`.
void matrix_of_places(Matrix *matrix, Team team, GlobalIndex *cuts, Place *places, size_t count);

void matrix_release(Matrix *matrix);

static inline GlobalIndex matrix_global(const Matrix *matrix, LocalIndex index) {
    return index < matrix->owned ? matrix->first + index : matrix->ghosts[index - matrix->owned];
}

// On all ranks together.
static inline GlobalIndex matrix_rows(const Matrix *matrix) {
    return matrix->cuts[matrix->halo.team.size];
}

static inline size_t matrix_entries(const Matrix *matrix) {
    return matrix->starts[matrix->owned];
}

// The entry at a place that has one. Local.
size_t matrix_find(const Matrix *matrix, Place place);

// product = A x. Fills in the ghosts of x.
void matrix_apply(Matrix *matrix, Unknowns *x, Unknowns *product);
