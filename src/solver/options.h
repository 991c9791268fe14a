// What the solver is asked to do. Units are SI.
#pragma once

#include "kinetic/criterion.h"

#include <stdint.h>

typedef enum {
    BOUNDARY_WALL,
    BOUNDARY_FARFIELD,
    BOUNDARY_OUTFLOW,
    BOUNDARY_SYMMETRY,
    BOUNDARY_AXIS,
    BOUNDARY_PERIODIC
} BoundaryKind;

typedef struct {
    const char *name;
    BoundaryKind kind;
    Primitive state;      // of a far field; a wall's velocity and theta
    double accommodation; // the diffuse fraction of reflections: 0 on a symmetry plane or axis
    int partner;          // of a periodic boundary
} Boundary;

typedef struct {
    double length, area;
    Vec3 moment_center;
} Reference;

typedef struct {
    Gas gas;
    bool has_freestream;
    Primitive freestream;
    Reference reference;
    Boundary *boundaries;
    int boundary_count;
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

static inline bool boundary_is_open(const Boundary *boundary) {
    return boundary->kind == BOUNDARY_FARFIELD || boundary->kind == BOUNDARY_OUTFLOW;
}

// A symmetry plane, the axis, or a wall that reflects specularly.
static inline bool boundary_is_mirror(const Boundary *boundary) {
    return !boundary_is_open(boundary) && boundary->accommodation == 0;
}

static inline bool domain_is_closed(const SolverOptions *options) {
    for (int b = 0; b < options->boundary_count; b++)
        if (boundary_is_open(&options->boundaries[b]))
            return false;
    return true;
}
