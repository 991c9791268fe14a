// What the solver is asked to do. Units are SI.
#pragma once

#include "kinetic/criterion.h"
#include "solver/boundary/boundary.h"

#include <stdint.h>

typedef struct {
    double length, area;
    Vec3 moment_center;
} Reference;

// d value/dt = rate (equilibrium - value)
typedef struct {
    double rate; // 1/s
    double equilibrium;
} Relaxation;

// A quantity per unit mass that the gas carries along.
typedef struct {
    const char *name; // of its datasets in a checkpoint
    double (*initial)(Vec3 place, Primitive state);
    double (*entering)(const Boundary *open);
    // Its source in gas of `count` states. Null if it has none.
    void (*relaxation)(const Gas *gas, const Primitive *states, int count, Relaxation *relaxations);
} Scalar;

typedef struct {
    Gas gas;
    bool has_freestream;
    Primitive freestream;
    Reference reference;
    Boundary *boundaries;
    int boundary_count;
    const Scalar *scalars;
    int scalar_count;
    Criterion criterion;
    int particles_per_cell; // N_ref
    bool fast_relaxation;   // particles that are fast for their cell collide sooner
    bool stop_on_repair;
    double cfl;
    uint64_t seed;
    bool local_stepping;
    bool swirls;             // gas or walls turn about the axis; solver_start() finds out
    double end_time;         // infinite if there is none
    int64_t transient_start; // 0, or the step of the last restart that changed the flow
} SolverOptions;

static inline bool domain_is_closed(const SolverOptions *options) {
    for (int b = 0; b < options->boundary_count; b++)
        if (boundary_is_open(&options->boundaries[b]))
            return false;
    return true;
}
