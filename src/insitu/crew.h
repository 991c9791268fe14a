// The ranks of a job: the first solve, and the last `insitu.ranks` only render.
#pragma once

#include "case/case.h"

typedef struct {
    Team team;      // those of this rank's kind
    Team all;       // on a communicator of its own
    int renderers;  // how many of all
    bool dismissed; // the solvers have told the renderers that no more will come
    bool lost;      // the renderers do not answer, so the job cannot end in the usual way
} Crew;

// Collective. Release the crew whether or not this succeeds.
bool crew_form(Crew *crew, Team world, const Case *c, bool with_renderers, Error *error);
void crew_release(Crew *crew);

static inline int crew_solvers(const Crew *crew) {
    return crew->all.size - crew->renderers;
}

static inline bool crew_renders(const Crew *crew) {
    return crew->all.rank >= crew_solvers(crew);
}

// The rank that draws a solver's cells. Each has a run of solvers, and so cells that lie together.
static inline int crew_renderer_of(const Crew *crew, int solver) {
    return crew_solvers(crew) + (int)((int64_t)solver * crew->renderers / crew_solvers(crew));
}
