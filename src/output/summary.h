// summary.json
#pragma once

#include "case/case.h"

#include <jansson.h>

typedef struct {
    double total, setup, stepping, insitu, output, paused, remeshing;
    double adaptor, idle_calls, waiting; // parts of `insitu`
} Seconds;

typedef struct {
    const char *status;
    bool interrupted; // by a signal or the wall limit
    bool settled;     // the averages have been tested, and do not drift
    Warnings warnings;
    Seconds seconds;
    int64_t insitu_calls, idle_calls, dropped_calls, insitu_failures;
    int render_ranks;
    size_t stepping_memory; // what this rank held after its last step, in bytes
} RunRecord;

// Collective; the result belongs to the caller.
json_t *summarise(const Case *c, const Solver *solver, const RunRecord *run);

// What follows "the loads are". Local; the result belongs to the caller.
char *describe_window(const Solver *solver);

// Takes ownership of `path`. Local.
bool json_write(const json_t *json, char *path, Error *error);
