// Items that have entered ghost cells, on their way to those cells' owners.
#pragma once

#include "parallel/halo.h"

typedef ARRAY(char) Parcel;

typedef struct {
    const Halo *halo;
    size_t peer_count, item_size;
    Parcel *outgoing; // one for each peer
    Parcel incoming;
    MPI_Request *requests;
} Migration;

void migration_create(Migration *migration, const Halo *halo, size_t item_size);
void migration_release(Migration *migration);

// Queues an item for the owner of local cell `ghost`.
void migration_post(Migration *migration, LocalIndex ghost, const void *item);

// One round: sends what is queued, and returns what the peers sent, valid until the next round.
// Collective among peers.
void *migration_exchange(Migration *migration, size_t *count);

// True if any rank has queued more. Collective.
bool migration_pending(const Migration *migration);
