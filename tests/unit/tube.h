// What a stage needs to run alone: a Problem and its cells, on a row. The gas has R = 1.
#pragma once

#include "ranks.h"
#include "row.h"

#include "solver/gas_state.h"

extern const BoundaryKind wall_boundary, farfield_boundary, outflow_boundary, symmetry_boundary;

static inline Boundary prepared(const BoundaryKind *kind, BoundaryInput input) {
    Boundary boundary = {"boundary", kind};
    input.gas = &(Gas){.gas_constant = 1};
    assert_null(kind->prepare ? kind->prepare(&boundary, &input) : NULL);
    return boundary;
}

static inline Boundary mirror_plane(void) {
    return prepared(&symmetry_boundary, (BoundaryInput){0});
}

static inline Boundary wall_at(double theta, double accommodation, Vec3 velocity) {
    return prepared(&wall_boundary, (BoundaryInput){.values = {{true, theta},
                                                               {true, accommodation},
                                                               {true, .vector = velocity}}});
}

// Monatomic, with a constant viscosity, between mirrors.
static inline SolverOptions tube_options(Boundary boundaries[ROW_BOUNDARIES], double viscosity) {
    for (int b = 0; b < ROW_BOUNDARIES; b++)
        boundaries[b] = mirror_plane();
    return (SolverOptions){
        .gas = {.gas_constant = 1,
                .viscosity = viscosity,
                .viscosity_temperature = 1,
                .prandtl = 1},
        .reference = {1, 1},
        .boundaries = boundaries,
        .boundary_count = ROW_BOUNDARIES,
        .criterion = {CRITERION_ADAPTIVE, .kn_ref = 0.01, .cell_span = 20, .ema_steps = 100},
        .particles_per_cell = 100,
        .cfl = 0.8,
        .seed = 1,
        .end_time = INFINITY};
}

typedef struct {
    Domain domain;
    Clock clock;
    Problem problem;
    Cell *cells;
    LocalIndex owned;
} Tube;

static inline Primitive at_rest(__attribute__((unused)) double x) {
    return (Primitive){1, {0}, 1};
}

static inline double tube_x(const Tube *tube, LocalIndex cell) {
    return tube->domain.grid.cells[cell].centroid.x;
}

static inline void tube_create(Tube *tube, const SolverOptions *options, int count, bool joined,
                               Primitive (*state)(double x)) {
    *tube = (Tube){row_domain(world(), count, joined), .clock.scales = {.mass_unit = 0x1p-32,
                                                                        .least_density = 1,
                                                                        .coldest_theta = 1,
                                                                        .hottest_theta = 2,
                                                                        .greatest_pressure = 2,
                                                                        .flow_size = 1}};
    problem_create(&tube->problem, options, &tube->domain, &tube->clock);
    tube->owned = tube->domain.grid.owned;
    tube->cells = NEW(Cell, (size_t)tube->owned);
    for (LocalIndex i = 0; i < tube->owned; i++) {
        Primitive s = state(tube_x(tube, i));
        Conserved w = to_conserved(options->gas.internal_dof, s);
        tube->cells[i] =
            (Cell){.now.conserved = w, .state = s, .ema = w, .dt = 1e-3, .source_distance = 1e9};
    }
}

static inline void tube_release(Tube *tube) {
    free(tube->cells);
    problem_release(&tube->problem);
    domain_release(&tube->domain);
}
