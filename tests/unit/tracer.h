// A whole solver on a row, carrying two passive tracers: a dye that starts in the left half, and
// one that is everywhere.
#pragma once

#include "tube.h"

#include "solver/solver.h"

enum { DYE, EVERYWHERE, TRACERS };

static inline double in_left_half(Vec3 place, __attribute__((unused)) Primitive state) {
    return place.x < 0.5;
}
static inline double one_inside(__attribute__((unused)) Vec3 place,
                                __attribute__((unused)) Primitive state) {
    return 1;
}
static inline double one_outside(__attribute__((unused)) const Boundary *open) {
    return 1;
}

static const Scalar tracers[TRACERS] = {{"dye", in_left_half, one_outside},
                                        {"everywhere", one_inside, one_outside}};

static inline SolverOptions tracer_options(Boundary boundaries[ROW_BOUNDARIES], double viscosity) {
    SolverOptions options = tube_options(boundaries, viscosity);
    options.scalars = tracers;
    options.scalar_count = TRACERS;
    return options;
}

static inline void start_row(Solver *solver, const SolverOptions *options, Team team, int count,
                             Primitive (*state)(double x)) {
    Domain domain = row_domain(team, count, false);
    solver_create(solver, options, &domain);
    Primitive *initial = NEW(Primitive, (size_t)domain.grid.owned);
    for (LocalIndex i = 0; i < domain.grid.owned; i++)
        initial[i] = state(domain.grid.cells[i].centroid.x);
    solver_start(solver, initial, NULL, false);
    free(initial);
}

// Dense on the left, where it is wave, and thin on the right, where it is particles.
static inline Primitive burst(double x) {
    return (Primitive){x < 0.6 ? 1 : 0.01, {0}, 1};
}

static inline void advance(Solver *solver, int steps) {
    for (int step = 0; step < steps; step++)
        assert_true(solver_step(solver));
}
