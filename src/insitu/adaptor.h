// Hands the solution to ParaView Catalyst. All functions are collective.
#pragma once

#include "case/case.h"
#include "insitu/backend.h"
#include "solver/solver.h"

enum { CHANNEL_COUNT = 3 };

typedef struct {
    const Backend *backend; // null when there is no pipeline
    void *session;
    Team team;
    int64_t max_particles;
    Channel channels[CHANNEL_COUNT]; // those of the last call
    int64_t calls, failures;
} Adaptor;

// Loads the module and the scripts, if the case has any. Stop the adaptor whether or not this
// succeeds.
bool adaptor_start(Adaptor *adaptor, const Case *c, const Solver *solver, const char *output_folder,
                   Error *error);

// A script that fails is reported and ends the pipelines; the run goes on.
void adaptor_execute(Adaptor *adaptor, const Solver *solver);

void adaptor_stop(Adaptor *adaptor);
