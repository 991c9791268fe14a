// What the solver is asked to do. Units are SI.
#pragma once

#include "kinetic/criterion.h"
#include "solver/boundary/boundary.h"

#include <stdint.h>

typedef struct {
    double length, area;
    Vec3 moment_center;
    bool z_is_up; // or else y is
} Reference;

// The angle of attack turns the stream from +x toward this axis, and sideslip toward the next.
static inline Vec3 up_axis(const Reference *reference) {
    return (Vec3){0, !reference->z_is_up, reference->z_is_up};
}
static inline Vec3 side_axis(const Reference *reference) {
    return (Vec3){0, reference->z_is_up, !reference->z_is_up};
}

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
    // Of a real gas, that of translation in the free stream or else in the usual mixture. A wall's
    // R T is given with its gas constant.
    Gas gas;
    const Mixture *mixture; // null unless the gas is real; its Makeup is then all the scalars
    double rotational_dof;  // of that gas, which `gas` leaves out
    bool has_freestream;
    Primitive freestream;
    Makeup freestream_makeup;
    Reference reference;
    Boundary *boundaries;
    int boundary_count;
    const Scalar *scalars;
    int scalar_count;
    Criterion criterion;
    int particles_per_cell; // N_ref
    bool allots_particles;  // a steady run may give each cell its own instead
    bool fast_relaxation;   // particles that are fast for their cell collide sooner
    bool stop_on_repair;
    double cfl;
    uint64_t seed;
    bool local_stepping;
    bool accelerated;        // only with local steps
    bool swirls;             // gas or walls turn about the axis; solver_start() finds out
    double end_time;         // infinite if there is none
    int64_t transient_start; // 0, or the step of the last restart that changed the flow
} SolverOptions;

// The gas with its rotation in equilibrium, which gives Mach numbers and estimates.
static inline Gas perfect_gas(const SolverOptions *options) {
    Gas gas = options->gas;
    gas.internal_dof += options->rotational_dof;
    return gas;
}

// A mixture's state is rounded anew wherever it is given.
static inline bool is_freestream(const SolverOptions *options, Primitive s) {
    const double rounding = 1e-12;
    Primitive stream = options->freestream;
    return fabs(s.density - stream.density) <= rounding * stream.density &&
           fabs(s.theta - stream.theta) <= rounding * stream.theta &&
           norm(subtract(s.velocity, stream.velocity)) <= rounding * norm(stream.velocity);
}

// 0 for one gas.
static inline int64_t gas_fingerprint(const SolverOptions *options) {
    return options->mixture ? mixture_fingerprint(options->mixture) : 0;
}

static inline int count_boundaries(const SolverOptions *options,
                                   bool (*is_such)(const Boundary *)) {
    int count = 0;
    for (int b = 0; b < options->boundary_count; b++)
        count += is_such(&options->boundaries[b]);
    return count;
}

static inline bool domain_is_closed(const SolverOptions *options) {
    return count_boundaries(options, boundary_is_open) == 0;
}
