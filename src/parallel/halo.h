// Copies of other ranks' cells. An array with a halo holds the owned cells, then the ghosts.
// All functions are collective.
#pragma once

#include "mesh/mesh.h"
#include "parallel/team.h"

typedef struct {
    int rank;
    int send_start, send_count;   // in Halo.send_cells
    int ghost_start, ghost_count; // among the ghosts
} Peer;

typedef struct {
    Team team;
    LocalIndex owned;
    ARRAY(Peer) peers;
    ARRAY(LocalIndex) send_cells;
    ARRAY(char) buffer;
    MPI_Request *requests; // two for each peer
} Halo;

// `ghosts` is sorted, and names no cell of this rank.
void halo_create(Halo *halo, Team team, const GlobalIndex *cuts, const GlobalIndex *ghosts,
                 size_t count);
void halo_release(Halo *halo);

// Between these two calls the owned items may change, but the ghosts must be left alone.
void halo_begin(Halo *halo, void *items, size_t item_size);
void halo_finish(Halo *halo);

static inline void halo_exchange(Halo *halo, void *items, size_t item_size) {
    halo_begin(halo, items, item_size);
    halo_finish(halo);
}
