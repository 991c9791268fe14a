// Rank r owns the cells from cuts[r] up to cuts[r + 1]. A rank may own none.
#pragma once

#include "mesh/mesh.h"
#include "parallel/team.h"

// Cuts with equal cell counts. The result belongs to the caller.
GlobalIndex *partition_even(int ranks, GlobalIndex cells);

// Cuts with equal cost, given the cost of each of this rank's cells. Collective.
GlobalIndex *partition_by_cost(Team team, GlobalIndex first, LocalIndex count,
                               const int64_t *costs);

static inline int partition_owner(const GlobalIndex *cuts, int ranks, GlobalIndex cell) {
    return (int)lower_bound(cuts, (size_t)ranks + 1, cell + 1) - 1;
}

// Hands the items of this rank's `count` cells, from global cell `first`, to their owners under
// `cuts`. Cell i has sizes[i] items, or one if `sizes` is null. Collective; the caller owns the
// result.
void *partition_move(Team team, const GlobalIndex *cuts, GlobalIndex first, LocalIndex count,
                     const uint32_t *sizes, const void *items, size_t item_size, size_t *total);

// Turns a mesh that rank 0 holds whole into equal slabs. Collective.
void partition_scatter(Team team, Mesh *mesh);
