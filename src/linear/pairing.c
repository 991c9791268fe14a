#include "linear/pairing.h"

#include "parallel/partition.h"

#include <string.h>

// No pair is made across less than this fraction of the largest face of each.
static const double weakest_partner = 0.3;

enum { ROUNDS = 5 };

// The largest face of each row. The result belongs to the caller.
static double *find_largest(Matrix *fine) {
    double *largest = NEW(double, (size_t)fine->total);
    for (LocalIndex row = 0; row < fine->owned; row++)
        for (size_t e = fine->starts[row] + 1; e < fine->starts[row + 1]; e++)
            largest[row] = greater(largest[row], fine->strengths[e]);
    halo_exchange(&fine->halo, largest, sizeof *largest);
    return largest;
}

// How well an entry joins its two rows, if they are free. A small row among large ones counts as
// much as they, or it would be left over on every level.
static double bond(const Matrix *fine, const double *largest, const bool *taken, LocalIndex row,
                   size_t entry) {
    LocalIndex other = fine->columns[entry];
    return taken[other] || other == row
               ? 0
               : fine->strengths[entry] / lesser(largest[row], largest[other]);
}

// The best neighbour, or the row itself. Bonds within a factor of 1.4 count as equal, or on a
// graded mesh each row would choose the next, and none be chosen in return. Among equals, the
// nearest in the cell order keeps a regular mesh regular.
static LocalIndex choose(const Matrix *fine, const double *largest, const bool *taken,
                         LocalIndex row) {
    double least = weakest_partner;
    for (size_t e = fine->starts[row] + 1; e < fine->starts[row + 1]; e++)
        least = greater(least, M_SQRT1_2 * bond(fine, largest, taken, row, e));
    LocalIndex best = row;
    GlobalIndex nearest = INT64_MAX;
    for (size_t e = fine->starts[row] + 1; e < fine->starts[row + 1]; e++) {
        GlobalIndex apart = matrix_global(fine, fine->columns[e]) ^ (fine->first + row);
        if (bond(fine, largest, taken, row, e) >= least && apart < nearest) {
            best = fine->columns[e];
            nearest = apart;
        }
    }
    return best;
}

// In each round, rows that choose each other pair up.
static LocalIndex *find_partners(Matrix *fine) {
    LocalIndex *partners = NEW(LocalIndex, (size_t)fine->owned);
    GlobalIndex *choices = NEW(GlobalIndex, (size_t)fine->total);
    bool *taken = NEW(bool, (size_t)fine->total);
    double *largest = find_largest(fine);
    for (int round = 0; round < ROUNDS; round++) {
        for (LocalIndex row = 0; row < fine->owned; row++) {
            partners[row] = taken[row] ? partners[row] : choose(fine, largest, taken, row);
            choices[row] = matrix_global(fine, partners[row]);
        }
        halo_exchange(&fine->halo, choices, sizeof *choices);
        for (LocalIndex row = 0; row < fine->owned; row++) {
            taken[row] = partners[row] != row && choices[partners[row]] == fine->first + row;
            partners[row] = taken[row] ? partners[row] : row;
        }
        halo_exchange(&fine->halo, taken, sizeof *taken);
    }
    free(largest);
    free(taken);
    free(choices);
    return partners;
}

// Numbers the pairs in the order of their leaders, and returns the cuts of that order.
static GlobalIndex *find_parents(Pairing *pairing, Matrix *fine) {
    Team team = fine->halo.team;
    GlobalIndex leaders = 0, *cuts = NEW(GlobalIndex, (size_t)team.size + 1),
                *parents = pairing->parents = NEW(GlobalIndex, (size_t)fine->total);
    for (LocalIndex row = 0; row < fine->owned; row++)
        leaders += is_leader(pairing, fine, row);
    MPI_Allgather(&leaders, 1, MPI_INT64_T, cuts + 1, 1, MPI_INT64_T, team.comm);
    for (int rank = 0; rank < team.size; rank++)
        cuts[rank + 1] += cuts[rank];
    GlobalIndex next = cuts[team.rank];
    for (LocalIndex row = 0; row < fine->owned; row++)
        parents[row] = is_leader(pairing, fine, row) ? next++ : 0;
    halo_exchange(&fine->halo, parents, sizeof *parents);
    for (LocalIndex row = 0; row < fine->owned; row++)
        if (!is_leader(pairing, fine, row))
            parents[row] = parents[pairing->partners[row]];
    halo_exchange(&fine->halo, parents, sizeof *parents);
    return cuts;
}

static bool has_remote_parent(const Pairing *pairing, const Matrix *fine, LocalIndex row) {
    return pairing->partners[row] >= fine->owned && !is_leader(pairing, fine, row);
}

static Place coarse_place(const Pairing *pairing, const Matrix *fine, LocalIndex row,
                          size_t entry) {
    return (Place){pairing->parents[row], pairing->parents[fine->columns[entry]]};
}

// A fine entry on its way to another rank's coarse row.
typedef struct {
    Place place;
    double strength;
    Block block;
} Share;

// The entries that other ranks have for this one's coarse rows. A leader comes first, so adding
// these after the rank's own keeps the order of one rank. The result belongs to the caller.
static Share *trade_shares(const Pairing *pairing, const Matrix *fine, size_t *count) {
    Team team = fine->halo.team;
    const Halo *halo = &fine->halo;
    ARRAY(Share) shares = {0};
    int *counts = NEW(int, (size_t)team.size);
    for (const Peer *peer = halo->peers.items; peer < halo->peers.items + halo->peers.count;
         peer++) {
        for (int k = peer->send_start; k < peer->send_start + peer->send_count; k++) {
            LocalIndex row = halo->send_cells.items[k];
            int ghost = pairing->partners[row] - fine->owned - peer->ghost_start;
            if (!has_remote_parent(pairing, fine, row) || ghost < 0 || ghost >= peer->ghost_count)
                continue;
            for (size_t e = fine->starts[row]; e < fine->starts[row + 1]; e++) {
                PUSH(shares, (Share){coarse_place(pairing, fine, row, e),
                                     fine->strengths ? fine->strengths[e] : 0, fine->blocks[e]});
                counts[peer->rank]++;
            }
        }
    }
    Share *received = team_trade(team, shares.items, counts, sizeof(Share), NULL, count);
    free(counts);
    free(shares.items);
    return received;
}

void pairing_create(Pairing *pairing, Matrix *fine, Matrix *coarse) {
    pairing->partners = find_partners(fine);
    GlobalIndex *cuts = find_parents(pairing, fine);
    size_t count = 0, received;
    Share *shares = trade_shares(pairing, fine, &received);
    Place *places = NEW(Place, matrix_entries(fine) + received);
    for (LocalIndex row = 0; row < fine->owned; row++)
        for (size_t e = fine->starts[row]; e < fine->starts[row + 1]; e++)
            if (!has_remote_parent(pairing, fine, row))
                places[count++] = coarse_place(pairing, fine, row, e);
    for (size_t s = 0; s < received; s++)
        places[count++] = shares[s].place;
    matrix_of_places(coarse, fine->halo.team, cuts, places, count);
    free(places);

    pairing->targets = NEW(size_t, matrix_entries(fine));
    for (LocalIndex row = 0; row < fine->owned; row++) {
        if (has_remote_parent(pairing, fine, row))
            continue;
        for (size_t e = fine->starts[row]; e < fine->starts[row + 1]; e++) {
            pairing->targets[e] = matrix_find(coarse, coarse_place(pairing, fine, row, e));
            coarse->strengths[pairing->targets[e]] += fine->strengths[e];
        }
    }
    for (size_t s = 0; s < received; s++)
        coarse->strengths[matrix_find(coarse, shares[s].place)] += shares[s].strength;
    free(shares);
    free(fine->strengths);
    fine->strengths = NULL;
}

void pairing_release(Pairing *pairing) {
    free(pairing->partners);
    free(pairing->parents);
    free(pairing->targets);
}

void pairing_sum_blocks(const Pairing *pairing, const Matrix *fine, Matrix *coarse) {
    memset(coarse->blocks, 0, matrix_entries(coarse) * sizeof(Block));
    for (LocalIndex row = 0; row < fine->owned; row++)
        if (!has_remote_parent(pairing, fine, row))
            for (size_t e = fine->starts[row]; e < fine->starts[row + 1]; e++)
                block_add(&coarse->blocks[pairing->targets[e]], 1, &fine->blocks[e]);
    size_t received;
    Share *shares = trade_shares(pairing, fine, &received);
    for (size_t s = 0; s < received; s++)
        block_add(&coarse->blocks[matrix_find(coarse, shares[s].place)], 1, &shares[s].block);
    free(shares);
}
