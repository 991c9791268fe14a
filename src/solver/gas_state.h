// The state that a cell's W stands for, and how its gas is divided into wave and particles.
#pragma once

#include "solver/limits.h"
#include "solver/problem.h"

// The state of W, held within physical bounds. `fallback` gives what W cannot.
Primitive physical_state(const Problem *problem, Conserved w, Primitive fallback, bool *repaired);

// Sets the cell's state from its W. Returns whether that counts as a repair.
bool derive_state(const Problem *problem, Cell *cell);

// A cell that is empty, or whose particles all move alike, has no temperature but is physical.
bool is_merely_sparse(const Problem *problem, const Cell *cell, Conserved w);

static inline bool is_unphysical(const Problem *problem, const Cell *cell) {
    return cell->repaired && !is_merely_sparse(problem, cell, cell->now.conserved);
}

// Beside an axis, one particle from far out can outweigh a cell. If its dt then dropped, that gas
// would weigh as much more in the next cell, and so on in an avalanche. So it keeps its dt, and
// passes the gas on as particles. In the cold stream of an entry it can do so by heat alone.
static inline bool is_flooded(const Problem *problem, const Cell *cell) {
    return cell->sampling > 0.5 && problem->options->local_stepping &&
           (cell->now.conserved.energy > flooded_energy * cell->ema.energy ||
            (problem->gases &&
             internal_energy(cell->now.conserved) > flooded_heat * internal_energy(cell->ema)));
}

// Such a cell samples all of its wave, and its particles collide at the end of the step. The
// equilibrium flux would take mass that few or no particles have yet given to the wave, and leave
// an emptying cell with less than none.
static inline bool is_nearly_collisionless(const Problem *problem, const Cell *cell) {
    return (cell->now.dt_over_tau < collisionless_dt_over_tau && cell->sampling > 0.5) ||
           is_flooded(problem, cell);
}

// It has no particles, absorbs those that reach it, and sends particles where its neighbours have
// them.
static inline bool is_wave_cell(const Problem *problem, const Cell *cell) {
    return cell->sampling == 0 && criterion_is_sharp(&problem->options->criterion);
}

// Its moving average tells more of it than its present state does.
static inline bool is_steadily_noisy(const Problem *problem, const Cell *cell) {
    return cell->sampling > 0 && problem->options->local_stepping;
}

static inline double particle_ratio(const Cell *cell) {
    return clamp(cell->now.particle_density / cell->state.density, 0, 1);
}

// The moving average of a cell's state.
static inline Primitive ema_state(const Problem *problem, const Cell *cell) {
    bool repaired;
    return physical_state(problem, cell->ema, cell->state, &repaired);
}

// The moving average of W, after a step that ends at `w`.
INLINE Conserved next_ema(const Problem *problem, const Cell *cell, Conserved w) {
    double memory = 1 / problem->options->criterion.ema_steps;
    return conserved_add(conserved_scale(1 - memory, cell->ema), memory, w);
}
