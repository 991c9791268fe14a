// Shares the ranks among the points. In a round they form teams, each of which takes one ready
// point after another. Once a team finds none, the others stop after theirs, and the teams are
// formed anew. A team claims a point by making a file: a rank that handed out points could not
// solve.
#include "app/sweep/sweep.h"

#include "app/signals.h"
#include "base/files.h"
#include "base/machine.h"
#include "base/text.h"
#include "base/timer.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// With fewer cells to a rank, messages take more time than the rank saves.
static const double least_cells_per_rank = 100;
static const double usable_memory = 0.8; // of what is free
static const double patience = 120;      // s, for a network file system to show another node's file
enum { NAP_MICROSECONDS = 20000 };

typedef struct {
    int number;
    int teams, ranks; // the ranks of all teams together
    int most_teams;   // that memory allows
    int reserve;      // so many points are left to the next round, which gives each more ranks
} Round;

static char *claim_path(const Sweep *sweep, const char *kind, size_t number) {
    return text_format("%s/.claims/%s-%zu", sweep->folder, kind, number);
}

// True for only one of all who ask.
static bool claim(const Sweep *sweep, const char *kind, size_t number) {
    char *path = claim_path(sweep, kind, number);
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), cause = errno;
    free(path);
    if (file >= 0)
        close(file);
    errno = cause;
    return file >= 0;
}

static bool is_claimed(const Sweep *sweep, const char *kind, size_t number) {
    char *path = claim_path(sweep, kind, number);
    bool claimed = path_is_file(path);
    free(path);
    return claimed;
}

static void drop_claims(const Sweep *sweep) {
    char *path = text_format("%s/.claims", sweep->folder);
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        unlinkat(dirfd(folder), entry->d_name, 0);
    if (folder)
        closedir(folder);
    rmdir(path);
    free(path);
}

static bool is_free(const Sweep *sweep, const Point *point) {
    return !point->record && !is_claimed(sweep, "point", point->turn);
}

static int count_free(const Sweep *sweep) {
    int count = 0;
    for (size_t turn = 0; turn < sweep->points.count; turn++)
        count += is_free(sweep, sweep->plan[turn]);
    return count;
}

// One team at a time, and with all that has ended by then.
static bool publish(Sweep *sweep, Error *error) {
    for (double since = timer_now();
         !claim(sweep, "table", 0) && errno == EEXIST && timer_now() < since + patience;)
        usleep(NAP_MICROSECONDS);
    records_refresh(sweep);
    bool written = table_write(sweep, error) && page_write(sweep, error);
    char *path = claim_path(sweep, "table", 0);
    unlink(path);
    free(path);
    return written;
}

static bool must_stop(const Sweep *sweep) {
    return signal_arrived() || timer_now() > sweep->deadline;
}

static int count_ready(const Sweep *sweep, int most) {
    int ready = 0;
    const Point *start;
    for (size_t turn = 0; turn < sweep->points.count && ready < most; turn++)
        ready += is_free(sweep, sweep->plan[turn]) && plan_start(sweep, sweep->plan[turn], &start);
    return ready;
}

// Whether other teams would do better: a rank waits, or twice as many could work side by side.
static bool is_over(const Sweep *sweep, const Round *round) {
    return round->teams == 1 || round->ranks < sweep->team.size ||
           is_claimed(sweep, "round", (size_t)round->number) ||
           count_free(sweep) <= round->reserve ||
           (2 * round->teams <= round->most_teams &&
            count_ready(sweep, round->teams + 1) > round->teams);
}

// Sets the turns of a point and of its start, where there are such.
static bool take_point(Sweep *sweep, const Round *round, bool first, int turns[2], Error *error) {
    records_refresh(sweep);
    if (must_stop(sweep) || (!first && is_over(sweep, round)))
        return true;
    for (size_t turn = 0; turn < sweep->points.count; turn++) {
        const Point *point = sweep->plan[turn], *start;
        if (!is_free(sweep, point) || !plan_start(sweep, point, &start))
            continue;
        if (claim(sweep, "point", turn)) {
            turns[0] = (int)turn;
            turns[1] = start ? (int)start->turn : -1;
            return true;
        }
        if (errno != EEXIST)
            return fail(
                error,
                "%s: cannot write (%s); check the folder's free space, and that all nodes share it",
                sweep->folder, strerror(errno));
    }
    return true;
}

static bool work(Sweep *sweep, const Round *round, Team team, bool *interrupted, Error *error) {
    bool sound = true;
    for (bool first = true; sound && !*interrupted; first = false) {
        int turns[] = {-1, -1};
        sound = team.rank != 0 || take_point(sweep, round, first, turns, error);
        team_wait_idly(team);
        MPI_Bcast(turns, LENGTH(turns), MPI_INT, 0, team.comm);
        if (turns[0] < 0)
            break;
        const Point *start = turns[1] < 0 ? NULL : sweep->plan[turns[1]];
        sound = point_run(sweep, sweep->plan[turns[0]], start, team, interrupted, error) &&
                team_agree(team, team.rank != 0 || publish(sweep, error), error);
    }
    if (team.rank == 0)
        claim(sweep, "round", (size_t)round->number);
    return sound;
}

// Two points on a rank each end sooner than one after the other on both, so there are as many teams
// as ready points and memory allow. There is none if all points have ended. `room` is a rank's
// memory.
static bool shape_round(Sweep *sweep, double room, Round *round, Error *error) {
    int ranks = sweep->team.size, ready = 0;
    for (double since = timer_now();
         records_refresh(sweep) > 0 && (ready = count_ready(sweep, ranks)) == 0;
         usleep(NAP_MICROSECONDS))
        if (timer_now() > since + patience)
            return fail(error,
                        "%s: the results of some points do not show on the first rank; put the "
                        "folder on a file system that all nodes share",
                        sweep->folder);
    double cells = sweep->size.cells; // a run may refine its mesh
    for (size_t i = 0; i < sweep->points.count; i++)
        cells = greater(cells, json_number_value(point_summary(&sweep->points.items[i], "cells")));
    double least = clamp(ceil(cells * sweep->size.bytes_per_cell / room), 1, ranks),
           most = greater(least, floor(cells / least_cells_per_rank));
    round->most_teams = (int)(ranks / least);
    round->teams = (int)lesser(ready, round->most_teams);
    round->ranks = (int)lesser(ranks, round->teams * most);
    int rest = round->teams > 0 ? count_free(sweep) % round->teams : 0;
    round->reserve = 2 * rest <= round->teams ? rest : 0;
    return true;
}

static double room_of_a_rank(Team team) {
    Team node = team_node(team);
    double room = lesser((double)memory_available() / node.size, (double)memory_allowed());
    MPI_Comm_free(&node.comm);
    return usable_memory * team_min(team, room);
}

static bool run_round(Sweep *sweep, const Round *round, bool *interrupted, Error *error) {
    Team all = sweep->team;
    bool takes_part = all.rank < round->ranks, sound = true;
    MPI_Comm comm;
    MPI_Comm_split(all.comm, takes_part ? all.rank * round->teams / round->ranks : MPI_UNDEFINED,
                   all.rank, &comm);
    if (takes_part) {
        sound = work(sweep, round, team_of(comm), interrupted, error);
        MPI_Comm_free(&comm);
    }
    team_wait_idly(all);
    return team_agree(all, sound, error);
}

bool rounds_run(Sweep *sweep, Error *error) {
    Team all = sweep->team;
    double room = room_of_a_rank(all);
    char *claims = text_format("%s/.claims", sweep->folder);
    if (all.rank == 0)
        drop_claims(sweep); // those of a job that was killed
    bool interrupted = false,
         sound = team_agree(
             all, all.rank != 0 || (folder_create(claims, error) && publish(sweep, error)), error);
    for (Round round = {0}; sound && team_sum(all, interrupted || must_stop(sweep)) == 0;
         round.number++) {
        sound = all.rank != 0 || shape_round(sweep, room, &round, error);
        team_wait_idly(all);
        MPI_Bcast(&round, sizeof round, MPI_BYTE, 0, all.comm);
        sound = team_agree(all, sound, error);
        if (!sound || round.teams == 0)
            break;
        sound = run_round(sweep, &round, &interrupted, error);
    }
    if (all.rank == 0)
        drop_claims(sweep);
    free(claims);
    return sound;
}
