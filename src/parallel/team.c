#include "parallel/team.h"

#include "base/memory.h"

#include <math.h>
#include <unistd.h>

Team team_of(MPI_Comm comm) {
    Team team = {.comm = comm};
    MPI_Comm_rank(comm, &team.rank);
    MPI_Comm_size(comm, &team.size);
    return team;
}

Team team_node(Team team) {
    MPI_Comm comm;
    MPI_Comm_split_type(team.comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &comm);
    return team_of(comm);
}

bool team_any_failure(Team team, bool ok, Error *error) {
    int culprit = ok ? team.size : team.rank;
    MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, team.comm);
    if (culprit < team.size)
        MPI_Bcast(error, sizeof *error, MPI_BYTE, culprit, team.comm);
    return culprit < team.size;
}

void team_wait_idly(Team team) {
    MPI_Request request;
    MPI_Ibarrier(team.comm, &request);
    int done;
    for (MPI_Test(&request, &done, MPI_STATUS_IGNORE); !done;
         MPI_Test(&request, &done, MPI_STATUS_IGNORE))
        usleep(1000);
}

int64_t team_sum(Team team, int64_t value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_SUM, team.comm);
    return value;
}

double team_min(Team team, double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MIN, team.comm);
    return value;
}

int64_t team_index_of_least(Team team, double value, int64_t index) {
    double least = team_min(team, value);
    double first = team_min(team, value == least && index >= 0 ? (double)index : INFINITY);
    return isinf(first) ? -1 : (int64_t)first;
}

int64_t team_offset(Team team, int64_t value) {
    int64_t through = 0;
    MPI_Scan(&value, &through, 1, MPI_INT64_T, MPI_SUM, team.comm);
    return through - value;
}

void team_total(Team team, ExactSum *sums, size_t count, double *totals) {
    MPI_Allreduce(MPI_IN_PLACE, sums, (int)count * EXACT_SUM_DIGITS, MPI_INT64_T, MPI_SUM,
                  team.comm);
    for (size_t i = 0; i < count; i++)
        totals[i] = exact_sum_value(&sums[i]);
}

MPI_Datatype item_type(size_t size) {
    MPI_Datatype type;
    MPI_Type_contiguous((int)size, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    return type;
}

void team_broadcast(Team team, void **items, size_t *count, size_t item_size) {
    MPI_Bcast(count, sizeof *count, MPI_BYTE, 0, team.comm);
    if (team.rank != 0)
        *items = reallocate(*items, *count, item_size);
    MPI_Datatype type = item_type(item_size);
    MPI_Bcast(*items, (int)*count, type, 0, team.comm);
    MPI_Type_free(&type);
}

// Where each rank's items start; one more entry holds the total.
static int *starts_of(Team team, const int *counts) {
    int *starts = NEW(int, (size_t)team.size + 1);
    for (int r = 0; r < team.size; r++)
        starts[r + 1] = starts[r] + counts[r];
    return starts;
}

void *team_gather(Team team, const void *items, size_t count, size_t item_size, size_t *total) {
    int own = (int)count, *counts = NEW(int, (size_t)team.size);
    MPI_Allgather(&own, 1, MPI_INT, counts, 1, MPI_INT, team.comm);
    int *starts = starts_of(team, counts);
    *total = (size_t)starts[team.size];
    void *all = allocate(*total, item_size);
    MPI_Datatype type = item_type(item_size);
    MPI_Allgatherv(items, own, type, all, counts, starts, type, team.comm);
    MPI_Type_free(&type);
    free(starts);
    free(counts);
    return all;
}

void *team_trade(Team team, const void *items, const int *counts, size_t item_size, int *received,
                 size_t *total) {
    int *incoming = NEW(int, (size_t)team.size);
    MPI_Alltoall(counts, 1, MPI_INT, incoming, 1, MPI_INT, team.comm);
    int *send_starts = starts_of(team, counts), *receive_starts = starts_of(team, incoming);
    *total = (size_t)receive_starts[team.size];
    void *arrived = allocate(*total, item_size);
    MPI_Datatype type = item_type(item_size);
    MPI_Alltoallv(items, counts, send_starts, type, arrived, incoming, receive_starts, type,
                  team.comm);
    MPI_Type_free(&type);
    for (int r = 0; r < team.size && received; r++)
        received[r] = incoming[r];
    free(receive_starts);
    free(send_starts);
    free(incoming);
    return arrived;
}

void *team_collect(Team team, const void *items, size_t count, size_t item_size, size_t *total) {
    int *counts = NEW(int, (size_t)team.size);
    counts[0] = (int)count;
    void *all = team_trade(team, items, counts, item_size, NULL, total);
    free(counts);
    return all;
}
