// When to average and when to stop. All functions are collective.
#pragma once

#include "solver/loads/watched.h"

static const int64_t never = INT64_MAX;

typedef struct {
    int64_t steps;           // or never
    double tolerance;        // relative; or 0
    int64_t average_from;    // or never
    bool average_auto;       // find the end of the transient instead
    double wall_limit;       // s, or infinite
    int transient_particles; // N_ref until shortly before averaging, with local stepping
} Schedule;

typedef struct {
    int particles; // N_ref
    // In the step that ends the transient, the N_ref that would meet the tolerance in as many steps
    // again; or 0.
    double even_particles;
} Demand;

// Before each step: moves on to the phase that the run has reached.
Demand schedule_phase(const Schedule *schedule, Averages *averages);

// True if the noise of every wall's drag and heat and every vessel's mass flow at 95% confidence,
// plus what is left of their transient, is within the tolerance.
bool schedule_converged(const Schedule *schedule, const Averages *averages);

typedef enum { AWAITS_TRANSIENT, AWAITS_WINDOW, AWAITS_NOISE, AWAITS_DRIFT } Awaited;

typedef struct {
    Awaited awaits;
    Finding worst;     // the greatest uncertainty of a load; 0 until the averages can tell
    double steps_left; // an estimate, or NaN
} Outlook;

// What a run with a tolerance waits for.
Outlook schedule_outlook(const Schedule *schedule, const Averages *averages);

typedef enum {
    SETTLING_NOT_AVERAGED,
    SETTLING_TRANSIENT, // `auto` has not found its end
    SETTLING_UNTESTED,  // the averages are too short to show a drift
    SETTLING_DRIFTS,
    SETTLING_STEADY
} Settling;

// What the averages are worth. If they drift, `drift` gets the greatest.
Settling schedule_settling(const Schedule *schedule, const Averages *averages, Finding *drift);

// Whether the averages under way hold steps that the schedule would leave out. Local.
bool schedule_rejects_averages(const Schedule *schedule, const Averages *averages);
