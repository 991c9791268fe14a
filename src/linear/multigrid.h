// An approximate inverse of a matrix on the cells: one V-cycle over ever coarser pairings of them,
// smoothed by block Jacobi. It gives the same bits on any rank count. All functions are collective.
#pragma once

#include "linear/pairing.h"

typedef struct {
    Matrix matrix;
    Pairing pairing;           // to the next level, if there is one
    Block *smoothers;          // [owned]: the inverse of the diagonal, damped
    Unknowns *x, *b, *scratch; // [total]
} Level;

typedef ARRAY(Level) Multigrid;

void multigrid_create(Multigrid *multigrid, const Domain *domain);
void multigrid_release(Multigrid *multigrid);

// Fill in its blocks, then call multigrid_prepare().
static inline Matrix *multigrid_matrix(const Multigrid *multigrid) {
    return &multigrid->items[0].matrix;
}
void multigrid_prepare(Multigrid *multigrid);

// The part of that which fills in the coarser matrices.
void multigrid_sum_blocks(Multigrid *multigrid);

// Replaces the owned part of `b` by about A^-1 b.
void multigrid_cycle(Multigrid *multigrid, Unknowns *b);
