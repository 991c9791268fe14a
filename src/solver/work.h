// The stages of a step and the arrays that they share. Private to the solver.
#pragma once

#include "base/random.h"
#include "kinetic/wave_flux.h"
#include "solver/limits.h"
#include "solver/solver.h"
#include "solver/transit.h"

// The reconstructed variables, padded to a vector's width.
enum { PRESSURE, VELOCITY_X, VELOCITY_Y, VELOCITY_Z, THETA, VARIABLES = 8 };

typedef struct {
    _Alignas(CACHE_LINE) double of[VARIABLES];
} Variables;

typedef struct {
    Variables along[3];
} Slopes;

// What a cell shows its neighbours at the start of a step.
typedef struct {
    Variables values;
    Vec3 cfl_velocity;        // the velocity, and
    double cfl_thermal_speed; // sqrt(R T), without the noise of particles
    double sampling;
    NonEquilibrium chapman_enskog;
} HaloState;

// Where collisions are rare, a cell turns all of its wave into particles and sends none.
typedef enum __attribute__((packed)) {
    ROLE_WAVE,     // it sends wave, and particles if it samples any
    ROLE_SAMPLING, // it sends only particles, and samples new ones in this step
    ROLE_FLYING,   // the same with none to sample; its Reconstruction is flat
} Role;

// How much of its slopes a cell keeps.
typedef struct {
    Variables kept;     // a fraction; for velocity, that of the direction which keeps least
    Symmetric velocity; // maps a change of velocity to what is kept of it
} Limiter;

// What a cell's faces need of it.
typedef struct {
    Variables slope[3]; // d/dx, d/dy and d/dz, not limited
    Limiter limiter;
    WaveSide wave;
    double
        convertible; // the fraction of the free part that leaves as particles for a particle cell
    Role role;
} Reconstruction;

// What else a cell has settled for the step.
typedef struct {
    double tau, survival;

    double sampled_density; // rho^hp, kg/m3
    Vec3 shakhov;           // see WaveCell
    Conserved source;       // the change of W by particles and hoop terms, times the volume
} CellStep;

enum {
    ALARM_TAINTED,
    ALARM_UNPHYSICAL,
    ALARM_SUSPECT,
    ALARM_DIVERGED,
    ALARM_PARTICLES,
    ALARM_COUNT
};

struct Work {
    HaloState *states;               // [total]
    Reconstruction *reconstructions; // [total]
    double *shock_viscosities;       // [total]: kinematic, m2/s; see shocks.h
    double *smoothed_viscosities;    // [owned]: scratch; null if no cell is pointed
    Role *roles;                     // [total]: as in the reconstructions, but compact
    Slopes *rough_slopes;            // [total]; null if all cells have opposite faces
    Vec3 *section_offsets;   // [owned], if axisymmetric: from a ring's centroid to its section's
    CellStep *steps;         // [owned]
    bool *emits;             // [owned]: whether any wave turns into particles at a face of the cell
    Primitive *smooth;       // [total]: for the criterion
    Conserved *fluxes;       // [face_count]: of the wave, per unit time
    Conserved *wall_impacts; // [boundary faces]: what particles gave to walls in the step
    Transit transit;
    double slow_speed_squared;             // m2/s2: see slow_speed_factor
    double greatest_volume, greatest_size; // of any cell of the mesh
    double hydraulic_diameter;             // m
    double greatest_speed_squared;         // m2/s2: see divergence.c
    double nonfinite_probe; // a sum of all that the step has booked, and so not finite if any of it
                            // is not
    int alarms[ALARM_COUNT]; // on this rank, and after reduce_alarms() on any
};

// How far the sweeps prefetch.
enum { CELLS_AHEAD = 4 };

// The scale criterion: sources.c, scales.c
void find_source_distances(Solver *solver, bool developed, double *flow_size);
// 4 V/A of the walls, or 0 without any: the same for a half model or a turned one. Collective.
double hydraulic_diameter(const Solver *solver);
// A 3D cell between two parallel mirrors, or joined to itself, stands for a planar one. This is the
// way across it from one to the other; zero for other cells.
Vec3 extrusion(const Solver *solver, LocalIndex cell);
void update_knudsen_numbers(Solver *solver);

// The time step: time_step.c
void choose_time_step(Solver *solver);

// Gradients: reconstruction.c
double driving_speed_squared(const Solver *solver);
void publish_states(Solver *solver);
void publish_rough_slopes(Solver *solver);
// How far the gas at a wall has the wall's velocity and temperature rather than its cell's, by
// Maxwell's slip and jump: from 0 in a rarefied gas to 1 in a continuum.
typedef struct {
    double velocity, theta;
} SlipWeights;

SlipWeights slip_weights(const Solver *solver, const Face *face);

// From 1 where a wall's shear layer is thicker than its cell to 0 where it is far thinner. There a
// slope through the wall's velocity would stir gas that friction never reaches.
double wall_resolution(const Solver *solver, const Face *face);

// The gas where the normal through the centroid meets a boundary. It takes on the fraction
// `resolution` of what a wall does to its tangential velocity.
Variables boundary_values(const Solver *solver, const Face *face, double resolution);

// The slopes of a cell's image in the mirror `face`.
Slopes mirrored_slopes(const Solver *solver, const Face *face, const Variables slope[3]);

// Sets the cell's slopes and limiter. Returns how much it looks like a shock, from 0 to 1.
double reconstruct(Solver *solver, LocalIndex cell);

// The split into wave and particles: split.c
void split_cells(Solver *solver);

// The ghost cell behind an open boundary; `*converted` is the fraction of its free part that enters
// as particles.
FaceSide open_ghost(const Solver *solver, const Face *face, double *converted);

// The wave: wave_faces.c
void compute_wave_fluxes(Solver *solver);

// The particles: flight.c, inflow.c, arrivals.c
void fly_particles(Solver *solver);
void emit_inflow(Solver *solver, LocalIndex cell, uint32_t first_index);
void settle_particles(Solver *solver);

// Whether the step may be completed: faults.c. Both are collective.
void reduce_alarms(Solver *solver);
bool search_for_faults(Solver *solver);

// States that are not physical: repairs.c, mending.c. `w` is a cell's W at the end of the step.
bool is_unphysical(const Solver *solver, const Cell *cell); // being empty or sparse is not
bool needs_repair(const Solver *solver, LocalIndex index, Conserved w);
Conserved cleaned_state(Solver *solver, LocalIndex cell, Conserved w);
void derive_state(Solver *solver, Cell *cell); // from its W
void repair_cells(Solver *solver);

// The new state: update.c, averages.c
void update_cells(Solver *solver);
void accumulate_averages(Solver *solver);

// The criterion works on moving averages, so it and other slow things need not be found every step.
static inline bool is_review_step(const Solver *solver) {
    return solver->clock.step % (int64_t)clamp(solver->options.criterion.ema_steps / 10, 1, 10) ==
           0;
}

static inline RandomStream cell_stream(const Solver *solver, GlobalIndex cell) {
    return (RandomStream){
        .seed = solver->options.seed, .step = (uint64_t)solver->clock.step, .cell = (uint64_t)cell};
}

// The mass of a particle, in mass units, if N_ref of them fill the cell at this density.
static inline double reference_mass(const Solver *solver, LocalIndex cell, double density) {
    return density * solver->domain.grid.cells[cell].volume /
           (solver->particles_per_cell * solver->clock.scales.mass_unit);
}

// Adds particles' mass, momentum and energy, in mass units, to a cell, or with `sign` -1 takes
// them.
static inline void book_particles(Solver *solver, LocalIndex cell, double sign, Conserved total) {
    CellStep *step = &solver->work->steps[cell];
    step->source = conserved_add(step->source, sign * solver->clock.scales.mass_unit, total);
    solver->work->nonfinite_probe += conserved_sum(step->source);
}

// Such a cell samples all of its wave, and its particles collide at the end of the step, which
// changes the viscosity by (dt/tau)^2/12. The equilibrium flux would take mass that few or no
// particles have yet given to the wave, and leave an emptying cell with less than none.
static inline bool is_nearly_collisionless(const Cell *cell) {
    return cell->now.dt_over_tau < collisionless_dt_over_tau && cell->sampling > 0.5;
}

// It has no particles, absorbs those that reach it, and sends particles where its neighbours have
// them.
static inline bool is_wave_cell(const Solver *solver, const Cell *cell) {
    return cell->sampling == 0 && criterion_is_sharp(&solver->options.criterion);
}

static inline double particle_ratio(const Cell *cell) {
    return clamp(cell->now.particle_density / cell->state.density, 0, 1);
}

// The moving average of a cell's state.
static inline Primitive ema_state(const Solver *solver, const Cell *cell) {
    bool repaired;
    return physical_state(solver, cell->ema, cell->state, &repaired);
}

// The moving average of W, after a step that ends at `w`.
INLINE Conserved next_ema(const Solver *solver, const Cell *cell, Conserved w) {
    double memory = 1 / solver->options.criterion.ema_steps;
    return conserved_add(conserved_scale(1 - memory, cell->ema), memory, w);
}

// What the wave takes out of a cell through one side, per unit time. About an axis it is angular
// momentum that is conserved, so the flux of azimuthal momentum is weighted by its lever.
INLINE Conserved side_outflow(const Solver *solver, LocalIndex cell, const Side *side) {
    const Grid *grid = &solver->domain.grid;
    Conserved flux = conserved_scale(1 - 2.0 * side->is_right, solver->work->fluxes[side->face]);
    if (grid->axisymmetric)
        flux.momentum.z *= 1 + side_reach(grid, side).y / grid->cells[cell].centroid.y;
    return flux;
}

// What the step adds to W: Eq. (17).
INLINE Conserved step_change(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    Conserved outflow = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
        outflow =
            conserved_add(outflow, 1, side_outflow(solver, cell, &grid_sides(grid, cell)[slot]));
    return conserved_scale(
        1 / grid->cells[cell].volume,
        conserved_add(solver->work->steps[cell].source, -solver->cells[cell].dt, outflow));
}

INLINE Variables to_variables(Primitive s) {
    return (Variables){{s.density * s.theta, s.velocity.x, s.velocity.y, s.velocity.z, s.theta}};
}
INLINE Vec3 velocity_of(const Variables *v) {
    return (Vec3){v->of[VELOCITY_X], v->of[VELOCITY_Y], v->of[VELOCITY_Z]};
}
INLINE Vec3 slope_of(const Variables slope[3], int variable) {
    return (Vec3){slope[0].of[variable], slope[1].of[variable], slope[2].of[variable]};
}

INLINE Variables change_along(const Variables slope[3], Vec3 way) {
    Variables change;
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++)
        change.of[k] = way.x * slope[0].of[k] + way.y * slope[1].of[k] + way.z * slope[2].of[k];
    return change;
}

INLINE Gradient limited_gradient(const Reconstruction *r) {
    const double *kept = r->limiter.kept.of;
    Vec3 x = apply(r->limiter.velocity, velocity_of(&r->slope[0])),
         y = apply(r->limiter.velocity, velocity_of(&r->slope[1])),
         z = apply(r->limiter.velocity, velocity_of(&r->slope[2]));
    return (Gradient){scale(kept[PRESSURE], slope_of(r->slope, PRESSURE)),
                      {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}},
                      scale(kept[THETA], slope_of(r->slope, THETA))};
}

INLINE NonEquilibrium slope_nonequilibrium(const Variables slope[3]) {
    return (NonEquilibrium){
        symmetric_part(velocity_of(&slope[0]), velocity_of(&slope[1]), velocity_of(&slope[2])),
        slope_of(slope, THETA)};
}

// The state of a cell at `offset` from its centroid.
INLINE Variables values_at(const Work *work, LocalIndex cell, Vec3 offset) {
    const Reconstruction *r = &work->reconstructions[cell];
    const Variables *center = &work->states[cell].values;
    Variables change = change_along(r->slope, offset);
    Vec3 velocity = add(velocity_of(center), apply(r->limiter.velocity, velocity_of(&change)));
    const double *kept = r->limiter.kept.of;
    return (Variables){{center->of[PRESSURE] + kept[PRESSURE] * change.of[PRESSURE], velocity.x,
                        velocity.y, velocity.z,
                        center->of[THETA] + kept[THETA] * change.of[THETA]}};
}

INLINE Primitive to_state(const Variables *v) {
    return (Primitive){v->of[PRESSURE] / v->of[THETA], velocity_of(v), v->of[THETA]};
}

INLINE Primitive state_at(const Work *work, LocalIndex cell, Vec3 offset) {
    Variables v = values_at(work, cell, offset);
    return to_state(&v);
}

// Whether the wave that leaves `from` for its neighbour `to` turns into particles at the face.
INLINE bool converts(const Work *work, LocalIndex from, LocalIndex to) {
    return work->roles[from] == ROLE_WAVE && work->reconstructions[from].convertible > 0 &&
           work->states[to].sampling > 0;
}

// Whether wave turns into particles at a side of the cell: its own, or that of an open boundary.
INLINE bool emits_through(const Solver *solver, LocalIndex cell, const Side *side) {
    if (side->neighbor >= 0)
        return converts(solver->work, cell, side->neighbor);
    return solver->work->states[cell].sampling > 0 &&
           boundary_is_open(solver_boundary(solver, side->neighbor));
}
