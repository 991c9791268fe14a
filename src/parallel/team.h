// The ranks of a run, and what they do together. Every function here is collective.
#pragma once

#include "base/error.h"
#include "base/exact_sum.h"

#include <mpi.h>
#include <stddef.h>

typedef struct {
    MPI_Comm comm;
    int rank, size;
} Team;

Team team_of(MPI_Comm comm);

// The ranks that share this one's memory. Free its communicator.
Team team_node(Team team);

// True if any rank is not `ok`; all ranks then get the error of the first such.
bool team_any_failure(Team team, bool ok, Error *error);

static inline bool team_agree(Team team, bool ok, Error *error) {
    return !team_any_failure(team, ok, error) && ok;
}

// A barrier that sleeps while it waits.
void team_wait_idly(Team team);

int64_t team_sum(Team team, int64_t value);
double team_min(Team team, double value);
static inline double team_max(Team team, double value) {
    return -team_min(team, -value);
}

// The `index` of the rank whose `value` is least; among equals the lowest. A rank gives -1 if it
// has none, and that is returned if all do.
int64_t team_index_of_least(Team team, double value, int64_t index);

// The sum of `value` over the ranks before this one.
int64_t team_offset(Team team, int64_t value);

// Totals `count` sums over the ranks. The results do not depend on the partition.
void team_total(Team team, ExactSum *sums, size_t count, double *totals);

// Replaces `*items` and `*count` by rank 0's.
void team_broadcast(Team team, void **items, size_t *count, size_t item_size);

// Every rank's items, in rank order, on every rank. The result belongs to the caller.
void *team_gather(Team team, const void *items, size_t count, size_t item_size, size_t *total);

// The same on rank 0 alone.
void *team_collect(Team team, const void *items, size_t count, size_t item_size, size_t *total);

// Sends counts[r] consecutive items to each rank r, and returns what arrives, in rank order. The
// result belongs to the caller. `received`, if not null, gets the count from each rank.
void *team_trade(Team team, const void *items, const int *counts, size_t item_size, int *received,
                 size_t *total);

// An MPI type of `size` bytes, so that counts are of items. Free it with MPI_Type_free(). Local.
MPI_Datatype item_type(size_t size);
