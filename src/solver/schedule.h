// When to average and when to stop. All functions are collective.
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

typedef enum {
    SETTLING_NOT_AVERAGED,
    SETTLING_TRANSIENT, // `auto` has not found its end
    SETTLING_UNTESTED,  // the averages are too short to show a drift
    SETTLING_DRIFTS,
    SETTLING_STEADY
} Settling;

typedef enum { WATCHED_FORCE, WATCHED_HEAT, WATCHED_DENSITY } WatchedLoad;

typedef struct {
    WatchedLoad load;
    int boundary;  // of a force or heat
    double change; // relative, from the first half of the averages to the second
} Drift;

// What the averages are worth. If they drift, `drift` gets the greatest.
Settling schedule_settling(const Schedule *schedule, const Solver *solver, Drift *drift);
