// When to average and when to stop. Both functions are collective.
#pragma once

#include "solver/solver.h"

static const int64_t never = INT64_MAX;

typedef struct {
    int64_t steps;           // or never
    double tolerance;        // relative; or 0
    int64_t average_from;    // or never
    bool average_auto;       // find the end of the transient instead
    double wall_limit;       // s, or infinite
    int transient_particles; // N_ref until shortly before averaging, with local stepping
} Schedule;

// Takes one step, in the phase that the run has reached. Fails as solver_step() does.
bool schedule_step(const Schedule *schedule, Solver *solver);

// True if the transient is over, and the drag and heat of every wall are known to the tolerance
// with 95% confidence.
bool schedule_converged(const Schedule *schedule, const Solver *solver);
