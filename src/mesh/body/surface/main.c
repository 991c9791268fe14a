// augkwp_surface FILE: mends or remeshes the surface in a file of mesh/body/exchange.h, in place.
// It is a program apart because it holds CGAL, part of which is under the GPL.
#include "mesh/body/exchange.h"
#include "mesh/body/surface/cover.h"
#include "mesh/body/surface/limits.h"
#include "mesh/body/surface/repair.h"

#include <stdio.h>
#include <sys/resource.h>

static void lower_limit(unsigned resource, rlim_t most) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > most) {
        limit.rlim_cur = most;
        setrlimit(resource, &limit);
    }
}

int main(int count, char **words) {
    if (count != 2) {
        fputs("augkwp runs this program to mend and remesh a body's surface.\n", stderr);
        return STATUS_BAD_INPUT;
    }
    lower_limit(RLIMIT_CPU, MOST_SECONDS);
    lower_limit(RLIMIT_DATA, MOST_BYTES);
    lower_limit(RLIMIT_CORE, 0);
    SurfaceJob job;
    Body body;
    bool answered = exchange_read(words[1], &job, &body);
    if (answered) {
        Error error = {0};
        Mending mending = {0};
        job.refused = job.task == TASK_MEND ? !repair_surface(&body, job.mirror, &mending, &error)
                                            : !cover_surface(&body, job.mirror, job.sizes, &error);
        const char *text = job.refused ? error.message : mending.done ? mending.done : "";
        snprintf(job.words, sizeof job.words, "%.*s", (int)sizeof job.words - 1, text);
        job.moved = mending.moved;
        job.lopsided = mending.lopsided;
        free(mending.done);
        answered = exchange_write(words[1], &job, &body);
    }
    if (!answered)
        perror(words[1]);
    body_release(&body);
    return answered ? STATUS_OK : STATUS_FAILURE;
}
