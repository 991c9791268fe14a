// The adaptive unified gas-kinetic wave-particle solver. All functions are collective.
#pragma once

#include "parallel/domain.h"
#include "solver/options.h"
#include "solver/particles.h"
#include "solver/state.h"

typedef struct Work Work; // what lives for one step, or follows from the mesh

// What a cell holds that nothing could have given it.
typedef enum {
    EXCESS_NONE,
    EXCESS_NEGATIVE_MASS,
    EXCESS_NEGATIVE_HEAT,
    EXCESS_ENERGY,
    EXCESS_SPEED
} Excess;

// The watch for divergence, of a cell and of the whole. It changes no result, and is not stored.
typedef struct {
    Observed last_good, on_trial;
    double strikes;
    int64_t step;  // of the last strike, and
    Excess excess; // its cause
    double debt;   // the mass or heat that it lacked at `step`
} Watch;

typedef struct {
    bool begun, has_particles, found;
    int64_t good_step, trial_step, suspect_until;
} Divergence;

typedef struct {
    SolverOptions options;
    Domain domain;
    Clock clock;
    Counters counters;
    Cell *cells;    // [owned]
    Observed *sums; // [owned]: weighted sums over the averaged steps
    Particles particles;
    int particles_per_cell; // N_ref now: that of the options, unless the caller lowers it for a
                            // while
    LocalIndex wall_count;
    LocalIndex *wall_faces; // [wall_count]: indices into the grid's faces, by cell and slot
    WallFace *walls;        // [wall_count]
    Watch *watches;         // [owned]
    Divergence divergence;
    GlobalIndex failed_cell;
    Work *work;
} Solver;

// Takes over `domain`, whose boundary codes index options->boundaries. The state is all zeros.
void solver_create(Solver *solver, const SolverOptions *options, const Domain *domain);
void solver_release(Solver *solver);

// Sets the state at step 0 from that of each owned cell. A `developed` flow is smooth, however its
// cells differ.
void solver_start(Solver *solver, const Primitive *initial, bool developed);

// Returns false if a cell has diverged, or would be left in a state that is not finite or, with
// stop_on_repair, not physical. `failed_cell` is then the first such, and W is still that of the
// step's start.
bool solver_step(Solver *solver);

// Whether a cell was on its way to diverge in the last steps. Local.
bool solver_is_suspect(const Solver *solver);

// Shows the cells as they were at divergence.good_step. No step can follow. Local.
void solver_roll_back(Solver *solver);

// Steps from now on go into the averages; any before are dropped.
void solver_begin_averaging(Solver *solver);

// A fingerprint of the whole state, the same on any number of ranks.
uint64_t solver_checksum(const Solver *solver);

// Moves the cuts if that would even out the work. Returns whether it did.
bool solver_rebalance(Solver *solver);

// The work of the busiest rank over the mean.
double solver_imbalance(const Solver *solver);

// The box about one boundary, about all walls, or about the whole mesh.
enum { ALL_WALLS = -1, ALL_BOUNDARIES = -2 };
Box solver_bounds(const Solver *solver, int boundary);

// These are local.
int64_t solver_particle_count(const Solver *solver);

// The memory that a run takes for each, in bytes.
double cell_bytes(ShapeKind kind);
double particle_bytes(const Solver *solver);

// What the step that failed would add to an owned cell's W.
typedef struct {
    Conserved by_particles; // with the hoop stress of axisymmetric flow, and loans
    Conserved by_face[MAX_FACES], result;
} Budget;

Budget solver_budget(const Solver *solver, LocalIndex cell);

// The average so far of an owned cell, or its present values if nothing has been averaged.
Observed solver_mean(const Solver *solver, LocalIndex cell);

// The state of W, held within physical bounds. `fallback` gives what W cannot.
Primitive physical_state(const Solver *solver, Conserved w, Primitive fallback, bool *repaired);

static inline const Boundary *solver_boundary(const Solver *solver, LocalIndex code) {
    return &solver->options.boundaries[boundary_of(code)];
}
