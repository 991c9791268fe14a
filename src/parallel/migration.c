#include "parallel/migration.h"

#include <string.h>

enum { MIGRATION_TAG = 2 };

void migration_create(Migration *migration, const Halo *halo, size_t item_size) {
    *migration = (Migration){halo,      halo->peers.count,
                             item_size, NEW(Parcel, halo->peers.count),
                             {0},       NEW(MPI_Request, halo->peers.count)};
}

void migration_release(Migration *migration) {
    for (size_t p = 0; p < migration->peer_count; p++)
        free(migration->outgoing[p].items);
    free(migration->outgoing);
    free(migration->incoming.items);
    free(migration->requests);
    *migration = (Migration){0};
}

void migration_post(Migration *migration, LocalIndex ghost, const void *item) {
    const Peer *peers = migration->halo->peers.items;
    size_t p = 0;
    while (ghost - migration->halo->owned >= peers[p].ghost_start + peers[p].ghost_count)
        p++;
    Parcel *parcel = &migration->outgoing[p];
    RESERVE(*parcel, parcel->count + migration->item_size);
    memcpy(parcel->items + parcel->count, item, migration->item_size);
    parcel->count += migration->item_size;
}

void *migration_exchange(Migration *migration, size_t *count) {
    const Halo *halo = migration->halo;
    size_t size = migration->item_size;
    *count = 0;
    if (halo->peers.count == 0)
        return NULL;
    MPI_Datatype type = item_type(size);
    for (size_t p = 0; p < halo->peers.count; p++) {
        Parcel *parcel = &migration->outgoing[p];
        MPI_Isend(parcel->items, (int)(parcel->count / size), type, halo->peers.items[p].rank,
                  MIGRATION_TAG, halo->team.comm, &migration->requests[p]);
        parcel->count = 0;
    }
    for (size_t p = 0; p < halo->peers.count; p++) {
        MPI_Message message;
        MPI_Status status;
        int arriving;
        MPI_Mprobe(halo->peers.items[p].rank, MIGRATION_TAG, halo->team.comm, &message, &status);
        MPI_Get_count(&status, type, &arriving);
        RESERVE(migration->incoming, (*count + (size_t)arriving) * size);
        MPI_Mrecv(migration->incoming.items + *count * size, arriving, type, &message,
                  MPI_STATUS_IGNORE);
        *count += (size_t)arriving;
    }
    MPI_Waitall((int)halo->peers.count, migration->requests, MPI_STATUSES_IGNORE);
    MPI_Type_free(&type);
    return migration->incoming.items;
}

bool migration_pending(const Migration *migration) {
    int64_t queued = 0;
    for (size_t p = 0; p < migration->halo->peers.count; p++)
        queued += (int64_t)migration->outgoing[p].count;
    return team_sum(migration->halo->team, queued) > 0;
}
