#include "insitu/watchdog.h"

#include "base/timer.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

// How long a rank whose script has failed waits for the others.
static const double patience_seconds = 20;

enum { MOST_TEXT = 1 << 14, NAP_MICROSECONDS = 50000 };

static void end_job(const Watchdog *watchdog, const char *trouble, bool saved) {
    fprintf(stderr,
            "%s\naugkwp: a Catalyst script failed on some ranks and left the others waiting; "
            "%smend it, and go on with --restart\n",
            trouble, saved ? "a checkpoint was written, so " : "");
    sleep(1); // the launcher drops what it has not yet passed on
    MPI_Abort(watchdog->team.comm, STATUS_FAILURE);
}

static void *watch(void *argument) {
    Watchdog *watchdog = argument;
    int alarm = 0;
    for (; !alarm && !watchdog->ending; usleep(NAP_MICROSECONDS))
        MPI_Iprobe(MPI_ANY_SOURCE, 0, watchdog->team.comm, &alarm, MPI_STATUS_IGNORE);
    if (!alarm)
        return NULL;
    char trouble[MOST_TEXT + 1] = {0};
    MPI_Recv(trouble, MOST_TEXT, MPI_CHAR, MPI_ANY_SOURCE, 0, watchdog->team.comm,
             MPI_STATUS_IGNORE);
    bool saved = watchdog->rescue(watchdog->context);
    if (watchdog->team.rank == 0)
        end_job(watchdog, trouble, saved);
    return NULL;
}

void watchdog_start(Watchdog *watchdog, Team team, Rescue *rescue, void *context) {
    *watchdog = (Watchdog){.team = team, .rescue = rescue, .context = context};
    MPI_Comm_dup(team.comm, &watchdog->team.comm);
    int threading;
    MPI_Query_thread(&threading);
    watchdog->has_thread = team.size > 1 && threading == MPI_THREAD_MULTIPLE &&
                           pthread_create(&watchdog->thread, NULL, watch, watchdog) == 0;
}

void watchdog_stop(Watchdog *watchdog) {
    watchdog->ending = true;
    if (watchdog->has_thread)
        pthread_join(watchdog->thread, NULL);
    MPI_Comm_free(&watchdog->team.comm);
}

static void raise_alarm(const Watchdog *watchdog, const char *trouble) {
    if (!watchdog->has_thread)
        end_job(watchdog, trouble, false);
    for (int rank = 0; rank < watchdog->team.size; rank++)
        MPI_Send(trouble, (int)strnlen(trouble, MOST_TEXT), MPI_CHAR, rank, 0, watchdog->team.comm);
    for (;;)
        pause();
}

bool watchdog_agree(Watchdog *watchdog, const char *trouble) {
    Team team = watchdog->team;
    int first = trouble ? team.rank : team.size, done = 0;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, team.comm, &request);
    for (double start = timer_now(); trouble && !done; usleep(1000)) {
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (!done && timer_now() - start > patience_seconds)
            raise_alarm(watchdog, trouble);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (first == team.size)
        return true;
    MPI_Barrier(team.comm); // if the alarm has only just gone, no rank may step on under the rescue
    if (first == team.rank)
        fprintf(stderr, "\n%s\n", trouble);
    return false;
}
