// Five unknowns and the 5 x 5 blocks that couple them, in single precision.
#pragma once

#include "base/vec3.h"

#include <stddef.h>

enum { BLOCK_SIZE = 5 };

// The last three lanes are zero.
typedef float Unknowns __attribute__((vector_size(32), aligned(4), may_alias));

typedef struct {
    float columns[BLOCK_SIZE][BLOCK_SIZE];
} Block;

// sum += block x. A column is read as a whole vector, so an array of blocks needs a spare one at
// its end, and the last lanes of the sum mean nothing until unknowns_trim().
INLINE void block_apply(const Block *block, const Unknowns *x, Unknowns *sum) {
    const float *values = (const float *)block, *factors = (const float *)x;
    Unknowns product = *(const Unknowns *)values * factors[0];
#pragma GCC unroll 4
    for (size_t k = 1; k < BLOCK_SIZE; k++)
        product += *(const Unknowns *)(values + k * BLOCK_SIZE) * factors[k];
    *sum += product;
}

INLINE void unknowns_trim(Unknowns *x) {
    typedef int Bits __attribute__((vector_size(32)));
    *x = (Unknowns)((Bits)*x & (Bits){-1, -1, -1, -1, -1});
}

INLINE void block_add(Block *restrict sum, float factor, const Block *restrict term) {
    float *to = (float *)sum;
    const float *from = (const float *)term;
#pragma omp simd
    for (int k = 0; k < BLOCK_SIZE * BLOCK_SIZE; k++)
        to[k] += factor * from[k];
}

static inline Block block_transposed(const Block *block) {
    Block transposed;
    for (int c = 0; c < BLOCK_SIZE; c++)
        for (int r = 0; r < BLOCK_SIZE; r++)
            transposed.columns[c][r] = block->columns[r][c];
    return transposed;
}

// The inverse times `factor`, or all zeros if there is none.
Block block_inverse(const Block *block, double factor);
