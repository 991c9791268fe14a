// summary.json
#pragma once

#include "solver/solver.h"

typedef struct {
    double total, stepping, insitu, output;
} Seconds;

typedef struct {
    const char *status;
    Seconds seconds;
    int64_t insitu_calls, insitu_failures;
} RunRecord;

// Collective.
bool summary_write(const Solver *solver, const RunRecord *run, const char *folder, Error *error);
