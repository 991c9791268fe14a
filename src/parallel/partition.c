#include "parallel/partition.h"

GlobalIndex *partition_even(int ranks, GlobalIndex cells) {
    GlobalIndex *cuts = NEW(GlobalIndex, (size_t)ranks + 1);
    for (int r = 0; r <= ranks; r++)
        cuts[r] = cells * r / ranks;
    return cuts;
}

GlobalIndex *partition_by_cost(Team team, GlobalIndex first, LocalIndex count,
                               const int64_t *costs) {
    int64_t own = 0;
    for (LocalIndex i = 0; i < count; i++)
        own += costs[i];
    int64_t before = team_offset(team, own), total = team_sum(team, own);
    // Each cell goes to the rank whose share of the cost holds the cell's middle.
    GlobalIndex *cuts = NEW(GlobalIndex, (size_t)team.size + 1);
    for (LocalIndex i = 0; i < count; before += costs[i++])
        cuts[1 + (before + costs[i] / 2) * team.size / (total + 1)] = first + i + 1;
    MPI_Allreduce(MPI_IN_PLACE, cuts, team.size + 1, MPI_INT64_T, MPI_MAX, team.comm);
    for (int r = 1; r <= team.size; r++)
        cuts[r] = cuts[r] > cuts[r - 1] ? cuts[r] : cuts[r - 1];
    return cuts;
}

void *partition_move(Team team, const GlobalIndex *cuts, GlobalIndex first, LocalIndex count,
                     const uint32_t *sizes, const void *items, size_t item_size, size_t *total) {
    int *counts = NEW(int, (size_t)team.size);
    for (LocalIndex i = 0; i < count; i++)
        counts[partition_owner(cuts, team.size, first + i)] += sizes ? (int)sizes[i] : 1;
    void *moved = team_trade(team, items, counts, item_size, NULL, total);
    free(counts);
    return moved;
}

void partition_scatter(Team team, Mesh *mesh) {
    if (team.size == 1)
        return;
    MPI_Bcast(&mesh->dimension, 1, MPI_INT, 0, team.comm);
    MPI_Bcast(&mesh->unit, 1, MPI_DOUBLE, 0, team.comm);
    MPI_Bcast(&mesh->total_cells, 1, MPI_INT64_T, 0, team.comm);
    team_broadcast(team, (void **)&mesh->groups.items, &mesh->groups.count, sizeof(Group));
    team_broadcast(team, (void **)&mesh->patches.items, &mesh->patches.count, sizeof(Patch));
    GlobalIndex *cuts = partition_even(team.size, mesh->total_cells);
    InnerPatches *inner = mesh->inner;
    if (team_sum(team, inner != NULL) > 0)
        mesh->inner = partition_move(team, cuts, 0, (LocalIndex)mesh->cells.count, NULL, inner,
                                     sizeof *inner, &(size_t){0});
    free(inner);
    MeshCell *whole = mesh->cells.items;
    mesh->cells.items = partition_move(team, cuts, 0, (LocalIndex)mesh->cells.count, NULL, whole,
                                       sizeof *whole, &mesh->cells.count);
    mesh->cells.capacity = mesh->cells.count;
    mesh->first_cell = cuts[team.rank];
    free(whole);
    free(cuts);
}
