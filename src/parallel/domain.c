#include "parallel/domain.h"

#include "parallel/partition.h"

static bool is_remote(const Grid *grid, GlobalIndex cell) {
    return cell >= 0 && (cell < grid->first || cell >= grid->first + grid->owned);
}

void domain_create(Domain *domain, Team team, GlobalIndex *cuts, MeshCell *records, int dimension,
                   bool axisymmetric) {
    *domain = (Domain){.team = team, .cuts = cuts};
    Grid *grid = &domain->grid;
    *grid = (Grid){.dimension = dimension,
                   .axisymmetric = axisymmetric,
                   .first = cuts[team.rank],
                   .owned = (LocalIndex)(cuts[team.rank + 1] - cuts[team.rank])};
    ARRAY(GlobalIndex) ghosts = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        for (int slot = 0; slot < shapes[records[cell].shape].face_count; slot++)
            if (is_remote(grid, records[cell].neighbors[slot]))
                PUSH(ghosts, records[cell].neighbors[slot]);
    ghosts.count = sort_unique(ghosts.items, ghosts.count);
    grid->ghosts = ghosts.items;
    grid->total = grid->owned + (LocalIndex)ghosts.count;
    grid->records = reallocate(records, (size_t)grid->total, sizeof *records);
    halo_create(&domain->halo, team, cuts, ghosts.items, ghosts.count);
    halo_exchange(&domain->halo, grid->records, sizeof(MeshCell));
    grid_build(grid);
}

void domain_release(Domain *domain) {
    halo_release(&domain->halo);
    grid_release(&domain->grid);
    free(domain->cuts);
    domain->cuts = NULL;
}

// A cell at a node, addressed to a rank.
typedef struct {
    GlobalIndex rank, node, cell;
} Incidence;

typedef ARRAY(Incidence) Incidences;

static int compare_incidences(const void *first, const void *second) {
    const Incidence *a = first, *b = second;
    if (a->rank != b->rank)
        return COMPARE(a->rank, b->rank);
    return a->node != b->node ? COMPARE(a->node, b->node) : COMPARE(a->cell, b->cell);
}

static Incidences deliver(Team team, Incidences out) {
    sort(out.items, out.count, sizeof(Incidence), compare_incidences);
    int *counts = NEW(int, (size_t)team.size);
    for (size_t i = 0; i < out.count; i++)
        counts[out.items[i].rank]++;
    Incidences in = {0};
    in.items = team_trade(team, out.items, counts, sizeof(Incidence), NULL, &in.count);
    sort(in.items, in.count, sizeof(Incidence), compare_incidences);
    free(counts);
    free(out.items);
    return in;
}

// The owned cells at each node of a face between ranks, addressed to that node's meeting place.
static Incidences shared_incidences(const Grid *grid, int ranks) {
    ARRAY(GlobalIndex) shared = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        const MeshCell *record = &grid->records[cell];
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            const ShapeFace *face = &shapes[record->shape].faces[slot];
            for (int k = 0; k < face->corner_count && is_remote(grid, record->neighbors[slot]); k++)
                PUSH(shared, record->nodes[face->corners[k]]);
        }
    }
    shared.count = sort_unique(shared.items, shared.count);
    Incidences incidences = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        for (int k = 0; k < shapes[grid->records[cell].shape].corner_count; k++) {
            GlobalIndex node = grid->records[cell].nodes[k];
            size_t at = lower_bound(shared.items, shared.count, node);
            if (at < shared.count && shared.items[at] == node)
                PUSH(incidences, (Incidence){(GlobalIndex)((uint64_t)node % (uint64_t)ranks), node,
                                             grid->first + cell});
        }
    }
    free(shared.items);
    return incidences;
}

GlobalIndex *domain_node_neighbors(const Domain *domain, size_t *count) {
    Team team = domain->team;
    Incidences met = deliver(team, shared_incidences(&domain->grid, team.size)), replies = {0};
    for (size_t first = 0, end = 0; first < met.count; first = end) {
        while (end < met.count && met.items[end].node == met.items[first].node)
            end++;
        int previous = -1;
        for (size_t i = first; i < end; i++) {
            int owner = partition_owner(domain->cuts, team.size, met.items[i].cell);
            for (size_t j = first; j < end && owner != previous; j++)
                PUSH(replies, (Incidence){owner, 0, met.items[j].cell});
            previous = owner;
        }
    }
    free(met.items);
    Incidences around = deliver(team, replies);
    GlobalIndex *cells = NEW(GlobalIndex, around.count);
    *count = 0;
    for (size_t i = 0; i < around.count; i++)
        if (is_remote(&domain->grid, around.items[i].cell))
            cells[(*count)++] = around.items[i].cell;
    *count = sort_unique(cells, *count);
    free(around.items);
    return cells;
}
