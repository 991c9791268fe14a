// Tells a run that diverges from one that is noisy. A cell gets a strike in each step in which it
// holds what no boundary or initial state could supply. Strikes fade, so only a fault that lasts
// adds up to a failure. This changes no result, and is not stored.
#pragma once

#include "solver/problem.h"

// What a cell holds that nothing could have given it.
typedef enum {
    EXCESS_NONE,
    EXCESS_NEGATIVE_MASS,
    EXCESS_NEGATIVE_HEAT,
    EXCESS_ENERGY,
    EXCESS_SPEED
} Excess;

typedef struct {
    Observed last_good, on_trial;
    double strikes;
    int64_t step;  // of the last strike, and
    Excess excess; // its cause
    double debt;   // the mass or heat that it lacked at `step`
} Watch;

typedef struct {
    Watch *watches; // [owned]
    bool begun, has_particles, found;
    int64_t good_step, trial_step, suspect_until;
} Divergence;

// What any cell shows in a step. They are ints for MPI.
typedef struct {
    int unphysical, suspect, diverged, nonfinite, has_particles;
} Alarms;

// At the start of a step: judges this rank's cells, and now and then keeps their state as the last
// good one. Collective.
Alarms watch_cells(Divergence *divergence, const Problem *problem, const Cell *cells,
                   const Counters *counters);

// Returns the alarms of all ranks, and takes note of them. Collective.
Alarms reduce_alarms(Divergence *divergence, const Problem *problem, Alarms own);

bool has_diverged(const Divergence *divergence, LocalIndex cell);
