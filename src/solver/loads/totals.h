// The loads on each wall and the flows through each open boundary. All functions are collective,
// and fill arrays with an entry for every boundary of the case.
#pragma once

#include "solver/loads/averages.h"

// For the mesh as given, and out of the gas. Coefficients are NaN without a moving free stream.
typedef enum {
    TOTAL_FORCE_X, // N; of an open boundary, the flow of momentum
    TOTAL_FORCE_Y,
    TOTAL_FORCE_Z,
    TOTAL_HEAT, // W; likewise that of energy
    TOTAL_DRAG, // coefficients
    TOTAL_LIFT,
    TOTAL_PITCH,
    TOTAL_SIDE,
    TOTAL_MOMENT_X, // N m
    TOTAL_MOMENT_Y,
    TOTAL_MOMENT_Z,
    TOTAL_MASS_FLOW, // kg/s
    TOTAL_FRICTION,  // N: the force along a wall's own motion
    TOTAL_WARMTH,    // the integral of R T over a wall
    TOTAL_COUNT
} Total;

typedef struct {
    double of[TOTAL_COUNT];
} Totals;

static inline Vec3 total_force(const Totals *totals) {
    return (Vec3){totals->of[TOTAL_FORCE_X], totals->of[TOTAL_FORCE_Y], totals->of[TOTAL_FORCE_Z]};
}

// The averages and their standard errors.
void totals_mean(const Averages *averages, Totals *means, Totals *errors);

// The averages of each finished batch, one batch after the other. The result belongs to the caller.
Totals *totals_by_batch(const Averages *averages);

// The noise of a mass flow is that of the flow through the domain, and that of what the domain
// stores, which falls much faster. Given all batches, fills in the first part of one boundary's,
// and returns the standard error of the second. Local.
double through_flow(const Averages *averages, const Totals *batches, int boundary, double *series);

// The averages over the steps since the last call.
void totals_take_interval(Averages *averages, Totals *totals);
