// The wave's stage: reconstruction, the time step, the split of each cell's gas, and the fluxes. It
// reads the cells' states, and of their members writes dt, dt/tau and the Chapman-Enskog term. All
// else that it finds is in the arrays of a Wave. Those of a step are collective.
#pragma once

#include "kinetic/wave_flux.h"
#include "solver/gas_state.h"

// The reconstructed variables.
enum { PRESSURE, VELOCITY_X, VELOCITY_Y, VELOCITY_Z, THETA, VARIABLES };

typedef struct {
    double of[VARIABLES];
} Variables;

typedef struct {
    Variables along[3];
} Slopes;

// What a cell shows its neighbours at the start of a step.
typedef struct {
    Variables values;
    Vec3 cfl_velocity;        // U without the particles' noise, and
    double cfl_thermal_speed; // sqrt(R T) likewise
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
    double pressure, theta; // fractions
    double speed;           // that of velocity, in the direction which keeps least

    Symmetric velocity; // maps a change of velocity to what is kept of it
} Limiter;

typedef struct {
    Variables slope[3]; // d/dx, d/dy and d/dz, not limited
    Limiter limiter;
} Fit;

// What a cell's faces need of it.
typedef struct {
    Fit fit;
    WaveSide wave;
    double convertible; // the fraction of the free part that enters a particle cell as particles
    Role role;
} Reconstruction;

// Triangles, quadrilaterals and tetrahedra have no more.
enum { FEW_FACES = 4 };

typedef struct Wave {
    const Problem *problem;
    const Grid *grid;             // the problem's, and
    const SolverOptions *options; // likewise
    Cell *cells;                  // [owned]

    // Set by the caller. Sound spreads the particles' noise through a flow that no stream sweeps.
    bool is_noisy_throughout;

    // What it finds for the later stages
    HaloState *states;               // [total]
    Reconstruction *reconstructions; // [total]
    Role *roles;                     // [total]: as in the reconstructions, but compact
    CellStep *steps;                 // [owned]
    float *time_steps;               // [total]: dt, as particles take it
    bool *emits;            // [owned]: whether any wave turns into particles at a face of the cell
    bool *absorbs;          // [total]: a wave cell, which ends a flight at its face
    Conserved *fluxes;      // [face_count]: per unit time
    double *incident;       // [boundary faces]: the mass that arrives at a wall, per unit time
    double nonfinite_probe; // the sum of all fluxes, and so not finite if any of them is not

    // Its own
    double *shock_viscosities;    // [total]: kinematic, m2/s; see shocks.h
    double *smoothed_viscosities; // [owned]; null if no cell is pointed
    Slopes *rough_slopes;         // [total]; null if all cells have opposite faces
    Vec3 *section_offsets;     // [owned], if axisymmetric: from a ring's centroid to its section's
    int stencil_faces;         // FEW_FACES or MAX_FACES, the same on every rank
    double slow_speed_squared; // m2/s2: see slow_speed_factor
} Wave;

Wave *wave_create(const Problem *problem, Cell *cells);
void wave_release(Wave *wave);

// The memory that it takes for a cell, in bytes.
double wave_cell_bytes(const Shape *shape);

// A step calls these five in turn. Before the last, the reconstructions need a halo exchange.
void publish_states(Wave *wave);
void find_shocks(Wave *wave);
double choose_time_step(Wave *wave); // returns the clock's dt
void split_cells(Wave *wave);
void compute_wave_fluxes(Wave *wave);

// R = dW/dt of each owned cell by the wave alone, over the cell's dt. It is a function of `cells`,
// and advances nothing. Without particles, a step gives W + dt R.
void wave_residual(const Problem *problem, const Cell *cells, Conserved *rates);

// The ghost cell behind an open boundary; `*converted` is the fraction of its free part that enters
// as particles.
FaceSide open_ghost(const Wave *wave, const Face *face, double *converted);

// How far a wall holds the velocity and temperature of its cell.
SlipWeights wall_weights(const Wave *wave, const Face *face);

// Whether the state on an open face follows from its boundary's on_face(), and not from a ghost.
bool is_dense_opening(const Wave *wave, const Face *face);

// The fraction of a cell's gas that flies through a step as particles.
INLINE double flying_fraction(const Wave *wave, LocalIndex cell) {
    return wave->states[cell].sampling * wave->steps[cell].survival;
}

// What the wave takes out of a cell through one side, per unit time. About an axis it is angular
// momentum that is conserved, so the flux of azimuthal momentum is weighted by its lever.
INLINE Conserved side_outflow(const Wave *wave, LocalIndex cell, const Side *side) {
    const Grid *grid = wave->grid;
    Conserved flux = conserved_scale(1 - 2.0 * side->is_right, wave->fluxes[side->face]);
    if (grid->axisymmetric)
        flux.momentum.z *= 1 + side_reach(grid, side).y / grid->cells[cell].centroid.y;
    return flux;
}

// What the step adds to W: Eq. (17).
INLINE Conserved step_change(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    Conserved outflow = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
        outflow =
            conserved_add(outflow, 1, side_outflow(wave, cell, &grid_sides(grid, cell)[slot]));
    return conserved_scale(1 / grid->cells[cell].volume,
                           conserved_add(wave->steps[cell].source, -wave->cells[cell].dt, outflow));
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
#pragma GCC unroll 5
    for (int k = 0; k < VARIABLES; k++)
        change.of[k] = way.x * slope[0].of[k] + way.y * slope[1].of[k] + way.z * slope[2].of[k];
    return change;
}

INLINE Gradient limited_gradient(const Fit *fit) {
    Vec3 x = apply(fit->limiter.velocity, velocity_of(&fit->slope[0])),
         y = apply(fit->limiter.velocity, velocity_of(&fit->slope[1])),
         z = apply(fit->limiter.velocity, velocity_of(&fit->slope[2]));
    return (Gradient){scale(fit->limiter.pressure, slope_of(fit->slope, PRESSURE)),
                      {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}},
                      scale(fit->limiter.theta, slope_of(fit->slope, THETA))};
}

// The relative change that limiters let pass, squared. Clipping the particles' noise would flatten
// the mean slope with it. A wave cell that the noise reaches is allowed what its own particles
// would make.
INLINE double allowed_noise_squared(const Wave *wave, LocalIndex index) {
    const Cell *cell = &wave->cells[index];
    double ratio = cell->now.particle_density > 0 ? particle_ratio(cell)
                   : wave->is_noisy_throughout    ? wave->steps[index].survival
                                                  : 0,
           noise = square(smooth_deviations) * ratio / cell_particles(wave->problem, cell);
    if (!wave->is_noisy_throughout) // a stream empties its wake, whose few particles need limits
        noise = lesser(noise, square(stream_deviations) / cell_particles(wave->problem, cell));
    return noise;
}

// The values of a cell at `offset` from its centroid.
INLINE Variables values_at(const Variables *center, const Fit *fit, Vec3 offset) {
    Variables change = change_along(fit->slope, offset);
    Vec3 velocity = add(velocity_of(center), apply(fit->limiter.velocity, velocity_of(&change)));
    return (Variables){{center->of[PRESSURE] + fit->limiter.pressure * change.of[PRESSURE],
                        velocity.x, velocity.y, velocity.z,
                        center->of[THETA] + fit->limiter.theta * change.of[THETA]}};
}

INLINE Primitive to_state(const Variables *v) {
    return (Primitive){v->of[PRESSURE] / v->of[THETA], velocity_of(v), v->of[THETA]};
}

INLINE Primitive state_at(const Wave *wave, LocalIndex cell, Vec3 offset) {
    Variables v = values_at(&wave->states[cell].values, &wave->reconstructions[cell].fit, offset);
    return to_state(&v);
}

// Whether the wave that leaves `from` for its neighbour `to` turns into particles at the face.
INLINE bool converts(const Wave *wave, LocalIndex from, LocalIndex to) {
    return wave->roles[from] == ROLE_WAVE && wave->reconstructions[from].convertible > 0 &&
           wave->states[to].sampling > 0;
}

// Whether wave turns into particles at a side of the cell: its own, or that of an open boundary.
INLINE bool emits_through(const Wave *wave, LocalIndex cell, const Side *side) {
    if (side->neighbor >= 0)
        return converts(wave, cell, side->neighbor);
    return wave->states[cell].sampling > 0 &&
           boundary_is_open(boundary_at(wave->problem, side->neighbor));
}

// Whether what particles take out of a cell is tallied: see outflows.h.
INLINE bool tallies_outflows(const Scalars *scalars, const Wave *wave, LocalIndex cell) {
    return scalars->is_mixed && wave->roles[cell] == ROLE_WAVE;
}

// Only then are a face's tallies cleared before the step, and read after it.
INLINE bool may_pass_particles(const Wave *wave, LocalIndex cell, LocalIndex other) {
    if (other < 0)
        return wave->states[cell].sampling > 0 &&
               boundary_is_open(boundary_at(wave->problem, other));
    return wave->states[cell].sampling > 0 || wave->states[other].sampling > 0;
}

// ---- drives.c: what parts the species of a mixture. Their views must have their slopes.

typedef struct {
    Vec3 pressure, temperature; // slopes of their logarithms
} Drives;

Drives cell_drives(const Scalars *scalars, const Wave *wave, LocalIndex cell);
Vec3 mixing_slope(const Scalars *scalars, const Wave *wave, LocalIndex cell); // of log R

// The velocity through the gas that they give a quad of columns.
QuadVec driven_drift(const Scalars *scalars, const Wave *wave, LocalIndex cell, int quad,
                     Drives drives);
