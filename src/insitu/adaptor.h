// Hands the solution to ParaView Catalyst, on the solver's own ranks or on those that only render.
// All functions are collective over the solver's.
#pragma once

#include "insitu/courier.h"
#include "insitu/shown_probes.h"
#include "insitu/watchdog.h"
#include "output/summary.h"

typedef struct {
    const InsituOptions *options; // null when there is no pipeline
    Team team;
    Studio studio; // these two without render ranks,
    Watchdog watchdog;
    Courier courier; // and this with them
    ShownProbes probes;
    int64_t channel_step; // that the last channels were made at
    RunRecord *record;    // gets the counts and the seconds
} Adaptor;

typedef struct {
    const json_t *scene;
    Crew *crew;
    RunRecord *record;
    bool (*is_urgent)(void); // whether the run has been told to stop
    Rescue *rescue;
    void *context;
} AdaptorSetup;

// Loads the module and the scripts, if the case has any. Stop the adaptor whether or not this
// succeeds, and do not move it.
bool adaptor_start(Adaptor *adaptor, const Case *c, const Solver *solver, const AdaptorSetup *setup,
                   Error *error);
void adaptor_stop(Adaptor *adaptor);

// After each step.
void adaptor_follow(Adaptor *adaptor, const Solver *solver);

// Returns false if a script has failed. That is reported and ends the pipelines; the run can go on.
// Render ranks may tell of it only at a later call.
bool adaptor_call(Adaptor *adaptor, const Solver *solver, CallKind kind);

// Waits until all calls have been drawn. Returns the same.
bool adaptor_flush(Adaptor *adaptor);

void adaptor_move_probe(Adaptor *adaptor, const Solver *solver, size_t index, Vec3 to);
void adaptor_change_mesh(Adaptor *adaptor, const Solver *solver);
