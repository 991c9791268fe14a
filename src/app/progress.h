// A bar with the time left on a terminal; a plain line now and then in a log.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool terminal;
    double started, first_fraction; // at the start of this process's stepping
    double shown_at, shown_fraction;
    int64_t shown_step;
} Progress;

typedef struct {
    int64_t step;
    double fraction; // of the run that is done, or NaN if that is not known
    double particles, residual;
    const char *phase;
    const char *awaited; // what a run with a tolerance waits for, or null
    double steps_left;   // until then, or NaN
} ProgressReport;

Progress progress_start(double fraction, int64_t step);
void progress_show(Progress *progress, const ProgressReport *report, bool last);

// Clears the bar, for other lines to be printed.
void progress_break(const Progress *progress);
