// A run, as the files of the command `run` share it. All functions are collective.
#pragma once

#include "app/arguments.h"
#include "app/progress.h"
#include "app/triggers.h"
#include "insitu/adaptor.h"
#include "output/checkpoint.h"
#include "output/history.h"
#include "output/series.h"

// What has been asked for the present step, beyond what is due.
typedef struct {
    bool pipelines, write, checkpoint, stop, pause;
} Wishes;

typedef struct {
    Case *c;
    Solver *solver;
    Crew *crew;
    Team team;
    char *folder;
    int lock;
    double started;
    RunRecord record;
    Warnings case_warnings; // those that hold throughout
    Progress progress;
    Outlook outlook;
    GasTotals gas; // of the history's last row

    OutputOptions output; // these two are the case's, until they are steered
    int64_t insitu_every;
    SteeringCommands commands; // past and to come
    size_t commands_done;
    SteeringCommand steered;
    Wishes wishes;
    Triggers triggers;

    Adaptor adaptor;
    Series series;
    Journal history, uncertainty;
    Probes probes;
    int64_t history_step, checkpoint_step, frame_step; // the last that each holds
    bool checkpoint_is_stale; // it holds no case, and case.resolved.yaml no longer describes it
    double report_due;
    bool mesh_is_last; // no finer one could be made
} Run;

static inline bool step_is_due(const Run *run, int64_t every) {
    return every > 0 && run->solver->clock.step % every == 0;
}

// That of the present mesh.
static inline Schedule run_schedule(const Run *run) {
    return course_schedule(&run->c->course, run->c->schedule);
}

static inline Annex annex_of(Run *run) {
    return (Annex){&run->steered, &run->probes, run->c};
}

// start.c: takes the folder, reads the checkpoint if there is one, and starts Catalyst.
bool run_start(Run *run, const Arguments *arguments, Error *error);

// restart.c: reads the checkpoint `from`, or the folder's latest if that is null, and begins anew
// what the case's changes call for.
bool run_restart(Run *run, const char *from, Error *error);

// adaptation.c
double run_refinement(const Run *run); // once the flow has converged: see course_refinement()
bool run_adapt(Run *run, double factor, Error *error);

// steering.c
bool steering_resume(Run *run, bool goes_on_here, Error *error);
bool steering_read_control(Run *run, Error *error);
void steering_obey(Run *run); // the commands whose step has come

// recording.c
bool record_due(Run *run, Error *error); // what is due or wished for at this step
void record_outlook(Run *run);           // looks anew at what the tolerance waits for
bool record_checkpoint(Run *run, Error *error);
bool record_report(Run *run, Error *error);
bool record_results(Run *run, Error *error);
bool record_summary(Run *run, Error *error);
void warn_of_script(const Run *run);
