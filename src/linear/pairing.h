// Joins the rows of a matrix in pairs, each of which is one row of a coarser matrix. Rows pair
// across their largest faces, so thin cells are joined across their layers until they are round.
// The pairs do not depend on the partition. All functions are collective.
#pragma once

#include "linear/matrix.h"

#include <string.h>

typedef struct {
    LocalIndex *partners; // [owned]: the row itself if it has none
    // [total]: the coarse row. It is owned by the rank of the pair's first row, its leader.
    GlobalIndex *parents;
    size_t *targets; // of each entry of a row whose parent is this rank's: the coarse entry
} Pairing;

void pairing_create(Pairing *pairing, Matrix *fine, Matrix *coarse);
void pairing_release(Pairing *pairing);

// Sets each coarse block to the sum of the fine ones that it joins.
void pairing_sum_blocks(const Pairing *pairing, const Matrix *fine, Matrix *coarse);

static inline bool is_leader(const Pairing *pairing, const Matrix *fine, LocalIndex row) {
    return matrix_global(fine, pairing->partners[row]) >= fine->first + row;
}

// Gives each owned row the item of its parent. `items` has room for the ghosts.
INLINE void pairing_spread(const Pairing *pairing, Matrix *fine, const void *of_parents,
                           void *items, size_t size) {
    const char *next = of_parents;
    char *bytes = items;
    for (LocalIndex row = 0; row < fine->owned; row++) {
        if (is_leader(pairing, fine, row)) {
            memcpy(bytes + (size_t)row * size, next, size);
            next += size;
        }
    }
    halo_exchange(&fine->halo, items, size);
    for (LocalIndex row = 0; row < fine->owned; row++)
        if (!is_leader(pairing, fine, row))
            memcpy(bytes + (size_t)row * size, bytes + (size_t)pairing->partners[row] * size, size);
}
