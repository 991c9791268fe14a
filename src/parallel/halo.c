#include "parallel/halo.h"

#include "parallel/partition.h"

#include <string.h>

enum { HALO_TAG = 1 };

void halo_create(Halo *halo, Team team, const GlobalIndex *cuts, const GlobalIndex *ghosts,
                 size_t count) {
    *halo = (Halo){.team = team, .owned = (LocalIndex)(cuts[team.rank + 1] - cuts[team.rank])};
    int *wanted = NEW(int, (size_t)team.size), *asked = NEW(int, (size_t)team.size);
    for (size_t i = 0; i < count; i++)
        wanted[partition_owner(cuts, team.size, ghosts[i])]++;
    size_t total;
    GlobalIndex *requested = team_trade(team, ghosts, wanted, sizeof *ghosts, asked, &total);
    for (size_t i = 0; i < total; i++)
        PUSH(halo->send_cells, (LocalIndex)(requested[i] - cuts[team.rank]));
    for (int r = 0, sent = 0, received = 0; r < team.size;
         sent += asked[r], received += wanted[r], r++)
        if (asked[r] || wanted[r])
            PUSH(halo->peers, (Peer){r, sent, asked[r], received, wanted[r]});
    halo->requests = NEW(MPI_Request, 2 * halo->peers.count);
    free(requested);
    free(asked);
    free(wanted);
}

void halo_release(Halo *halo) {
    free(halo->peers.items);
    free(halo->send_cells.items);
    free(halo->buffer.items);
    free(halo->requests);
    *halo = (Halo){0};
}

void halo_begin(Halo *halo, void *items, size_t item_size) {
    if (halo->peers.count == 0)
        return;
    char *bytes = items;
    RESERVE(halo->buffer, halo->send_cells.count * item_size);
    for (size_t i = 0; i < halo->send_cells.count; i++)
        memcpy(halo->buffer.items + i * item_size,
               bytes + (size_t)halo->send_cells.items[i] * item_size, item_size);
    MPI_Datatype type = item_type(item_size);
    for (size_t p = 0; p < halo->peers.count; p++) {
        const Peer *peer = &halo->peers.items[p];
        MPI_Irecv(bytes + (size_t)(halo->owned + peer->ghost_start) * item_size, peer->ghost_count,
                  type, peer->rank, HALO_TAG, halo->team.comm, &halo->requests[2 * p]);
        MPI_Isend(halo->buffer.items + (size_t)peer->send_start * item_size, peer->send_count, type,
                  peer->rank, HALO_TAG, halo->team.comm, &halo->requests[2 * p + 1]);
    }
    MPI_Type_free(&type);
}

void halo_finish(Halo *halo) {
    if (halo->peers.count > 0)
        MPI_Waitall(2 * (int)halo->peers.count, halo->requests, MPI_STATUSES_IGNORE);
}
