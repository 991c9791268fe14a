// The thrust of the gas that reservoirs and inlets feed in, for the mesh as given.
#pragma once

#include "solver/solver.h"

typedef enum {
    THRUST_FORCE,    // N: the momentum that leaves through the other open boundaries
    THRUST_BY_WALLS, // N: the force on the walls, and on the vessels that feed
    THRUST_MASS_FLOW,
    THRUST_IMPULSE, // specific, s
    THRUST_COUNT
} ThrustValue;

typedef struct {
    double mean[THRUST_COUNT], error[THRUST_COUNT];
    Vec3 direction;          // of the force on the engine
    double ambient_pressure; // Pa: both forces are less what this would give
} Thrust;

// Returns false if nothing feeds gas in, or none can leave. Collective.
bool thrust_find(const Solver *solver, Thrust *thrust);
