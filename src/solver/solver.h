// The adaptive unified gas-kinetic wave-particle solver: all that the layers below may see of it.
// Functions are collective unless marked as local.
#pragma once

#include "base/member.h"
#include "solver/loads/loads.h"
#include "solver/real_gas.h"
#include "solver/steady/steady.h"
#include "solver/update/update.h"

// Its stages point into it, so it must not be copied.
typedef struct {
    SolverOptions options;
    Domain domain;
    Clock clock;
    Problem problem; // those three, as the stages see them
    Counters counters;
    Cell *cells;           // [owned]
    Primitive *ema_states; // [total]: the criterion's scratch
    Particles particles;
    Scalars scalars;
    Exchange *exchanges; // [boundary faces]: in the last step, per unit time
    Averages averages;
    Drift *drifts; // [owned]; null without the accelerator
    Accelerator accelerator;
    Divergence divergence;
    GlobalIndex failed_cell;
    Wave *wave;
    Transport *transport;
} Solver;

// ---- Its life: solver.c, start.c, step.c

// Takes over `domain`, whose boundary codes index options->boundaries. The state is all zeros.
void solver_create(Solver *solver, const SolverOptions *options, const Domain *domain);
void solver_release(Solver *solver);

// Sets the state at step 0 from that of each owned cell; one without density is empty. Some cell or
// boundary must have gas. A `developed` flow is smooth, however its cells differ. Only a real gas
// has `makeups`.
void solver_start(Solver *solver, const Primitive *initial, const Makeup *makeups, bool developed);

// The first step of an accelerated run begins with this: see steady/head_start.c.
void solver_head_start(Solver *solver);

// Returns false if a cell has diverged, or would be left in a state that is not finite or, with
// stop_on_repair, not physical. `failed_cell` is then the first such, and W is still that of the
// step's start.
bool solver_step(Solver *solver);

// The same in the phase that the schedule has reached.
bool schedule_step(const Schedule *schedule, Solver *solver);

// Whether a cell was on its way to diverge in the last steps. Local.
bool solver_is_suspect(const Solver *solver);

// Shows the cells as they were at divergence.good_step. No step can follow. Local.
void solver_roll_back(Solver *solver);

// ---- Questions: solver.c

// The state that a W of an owned cell stands for, and whether it had to be repaired. Local.
Primitive solver_state(const Solver *solver, LocalIndex cell, Conserved w, bool *repaired);

// That of an owned cell's average, or before there is one, of its moving average. Local.
Primitive solver_mean_state(const Solver *solver, LocalIndex cell);

// That of an owned cell of a real gas: now, as a moving average, or as solver_mean_state() has it.
// Local.
typedef enum { MAKEUP_NOW, MAKEUP_MOVING, MAKEUP_MEAN } MakeupSpan;
Makeup solver_makeup(const Solver *solver, LocalIndex cell, MakeupSpan span);

// R of that gas, or of the one gas. Local.
double solver_gas_constant(const Solver *solver, LocalIndex cell, MakeupSpan span);

typedef struct {
    double residual;     // the root mean square of the last step's relative change of density
    double mass, energy; // kg, J
    double particles;
} GasTotals;

GasTotals gas_totals(const Solver *solver);

// The memory that a run takes for each, in bytes. Local.
double cell_bytes(ShapeKind kind);
double particle_bytes(const Solver *solver);

static inline const Boundary *solver_boundary(const Solver *solver, LocalIndex code) {
    return boundary_at(&solver->problem, code);
}

static inline Responses solver_responses(Solver *solver) {
    return (Responses){&solver->problem, solver->cells, solver->averages.walls,
                       solver->averages.openings};
}

// ---- The stored state, by the lists of fields.h: stored.c

typedef enum { ROW_OF_RUN, ROW_OF_CELL, ROW_OF_WALL_FACE, ROW_OF_OPEN_FACE } RowKind;

// This rank's rows of one array. The name is that of its group in a checkpoint.
typedef struct {
    const char *name;
    RowKind kind;
    const Member *members;
    void *rows;
    size_t count, row_size;
} Table;

enum { TABLE_COUNT = 13 };

// All of the state but the particles. The rows stay the solver's; free `scalar_members`.
typedef struct {
    Table of[TABLE_COUNT];
    Member *scalar_members;
} Tables;

Tables solver_tables(const Solver *solver); // local

// To be called once the tables have been filled from elsewhere, with or without those of openings
// and contacts. Local.
void solver_tables_changed(Solver *solver, bool with_openings);

// A fingerprint of the state, the same on any number of ranks. The second leaves out what is
// optional, and so holds for a checkpoint whichever of those it has.
uint64_t solver_checksum(const Solver *solver);
uint64_t solver_core_checksum(const Solver *solver);

// The geometry, the neighbours and which faces are walls; not what the boundaries are called or do.
int64_t mesh_fingerprint(const Solver *solver);

// ---- Load balancing: balance.c

// Moves the cuts if that would even out the work. Returns whether it did.
bool solver_rebalance(Solver *solver);

// The work of the busiest rank over the mean.
double solver_imbalance(const Solver *solver);

// ---- A restart with changed settings: resume.c
// `given` are the scales that solver_start() found for the new settings.

// Whether the states that the new settings give lie within the solver's scales. Local.
bool solver_covers(const Solver *solver, const Scales *given);

// The boundaries or the free stream have changed: all that was derived from the old ones is made to
// hold for both. A domain that `was_open` and is now closed keeps the gas that it has.
void solver_change_flow(Solver *solver, const Scales *given, bool was_open);

// The way of stepping has changed, or the speeds that limit a step.
void solver_change_steps(Solver *solver);

// Format 1 let a cell that was not physical keep its W, however far off, and act as the nearest
// state. Such a cell is given that state, which counts as a repair. Local.
void solver_clear_debts(Solver *solver);

// Leaves no averages under way; the schedule begins the next. Local.
void solver_drop_averages(Solver *solver, Phase phase);

// ---- A new mesh: resume.c

// What a solver hands to the one that follows it.
typedef struct {
    SolverOptions options;
    int64_t step, repairs;
    double time;
    Counters counters;
} Legacy;

Legacy solver_legacy(const Solver *solver);

// After solver_start(): the steps go on from those of the last mesh, with a new transient. Local.
void solver_inherit(Solver *solver, const Legacy *legacy);
