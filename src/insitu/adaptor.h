// Hands the solution to ParaView Catalyst. All functions are collective.
#pragma once

#include "case/case.h"
#include "insitu/backend.h"
#include "insitu/watchdog.h"
#include "output/summary.h"

typedef struct {
    const Backend *backend; // null when there is no pipeline
    void *session;
    const InsituOptions *options;
    Watchdog watchdog;
    Channel channels[CHANNEL_COUNT];
    int64_t channel_step; // that they were made at
    RunRecord *record;    // gets the counts and the seconds
} Adaptor;

typedef struct {
    const json_t *scene;
    RunRecord *record;
    Rescue *rescue;
    void *context;
} AdaptorSetup;

// Loads the module and the scripts, if the case has any. Stop the adaptor whether or not this
// succeeds, and do not move it.
bool adaptor_start(Adaptor *adaptor, const Case *c, const Solver *solver, const AdaptorSetup *setup,
                   Error *error);

// Returns false if a script fails. That is reported and ends the pipelines; the run can go on.
bool adaptor_execute(Adaptor *adaptor, const Solver *solver);

// The same for Live alone, while the run stands still.
bool adaptor_serve_viewer(Adaptor *adaptor, const Solver *solver);

void adaptor_stop(Adaptor *adaptor);
