// Load balancing: the cuts move along the global cell order, and the state moves with them.
#include "parallel/partition.h"
#include "solver/solver.h"
#include "solver/wave/wave.h"

#include <string.h>

static int64_t cell_cost(const Solver *solver, LocalIndex cell) {
    // A particle that collides is sampled anew, which costs about two flights.
    const Cell *state = &solver->cells[cell];
    double resampled = solver->wave->steps[cell].sampled_density / state->state.density *
                       cell_particles(&solver->problem, state);
    return (int64_t)FACE_COST * grid_face_count(&solver->domain.grid, cell) +
           (int64_t)(state->now.particle_count + 2 * resampled);
}

double solver_imbalance(const Solver *solver) {
    Team team = solver->domain.team;
    int64_t own = 0;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        own += cell_cost(solver, cell);
    return team_max(team, (double)own) * team.size / (double)team_sum(team, own);
}

static GlobalIndex *balanced_cuts(const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    int64_t *costs = NEW(int64_t, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        costs[cell] = cell_cost(solver, cell);
    GlobalIndex *cuts = partition_by_cost(solver->domain.team, grid->first, grid->owned, costs);
    free(costs);
    return cuts;
}

// The items of the old solver's cells that the cuts give to this rank.
static void *move(const Solver *old, const GlobalIndex *cuts, const uint32_t *sizes,
                  const void *items, size_t item_size) {
    size_t total;
    return partition_move(old->domain.team, cuts, old->domain.grid.first, old->domain.grid.owned,
                          sizes, items, item_size, &total);
}

// The same into an array that is there.
static void move_into(void *target, const Solver *old, const GlobalIndex *cuts,
                      const uint32_t *sizes, const void *items, size_t item_size) {
    size_t count;
    void *moved = partition_move(old->domain.team, cuts, old->domain.grid.first,
                                 old->domain.grid.owned, sizes, items, item_size, &count);
    memcpy(target, moved, count * item_size);
    free(moved);
}

// How many rows of a table each cell has; null if it is one.
static uint32_t *rows_by_cell(const Problem *problem, const Table *table) {
    if (table->kind == ROW_OF_CELL)
        return NULL;
    const LocalIndex *faces =
        table->kind == ROW_OF_WALL_FACE ? problem->wall_faces : problem->open_faces;
    uint32_t *counts = NEW(uint32_t, (size_t)problem->grid->owned);
    for (size_t row = 0; row < table->count; row++)
        counts[problem->grid->faces[faces[row]].left]++;
    return counts;
}

static void move_tables(const Solver *old, Solver *solver) {
    Problem problem = old->problem;
    problem.grid = &old->domain.grid; // its own points into the new solver
    Tables from = solver_tables(old), to = solver_tables(solver);
    for (int t = 0; t < TABLE_COUNT; t++) {
        const Table *table = &from.of[t];
        if (table->kind == ROW_OF_RUN || table->row_size == 0)
            continue;
        uint32_t *counts = rows_by_cell(&problem, table);
        move_into(to.of[t].rows, old, solver->domain.cuts, counts, table->rows, table->row_size);
        free(counts);
    }
    free(to.scalar_members);
    free(from.scalar_members);
    solver_tables_changed(solver, true);
}

static void move_particles(const Solver *old, Solver *solver) {
    const GlobalIndex *cuts = solver->domain.cuts;
    uint32_t *counts;
    size_t total;
    Particle *list = particles_pack(&old->particles, &counts, &total);
    Particle *moved = move(old, cuts, counts, list, sizeof *list);
    free(list);
    uint32_t *moved_counts = move(old, cuts, NULL, counts, sizeof *counts);
    particles_unpack(&solver->particles, moved_counts, moved);
    free(moved_counts);
    free(moved);
    for (int k = 0; k < old->particles.side_width; k++) {
        float *side = particles_pack_side(&old->particles, k),
              *moved_side = move(old, cuts, counts, side, sizeof *side);
        particles_unpack_side(&solver->particles, k, moved_side);
        free(moved_side);
        free(side);
    }
    free(counts);
}

static void move_state(const Solver *old, Solver *solver) {
    const GlobalIndex *cuts = solver->domain.cuts;
    solver->clock = old->clock;
    solver->problem.particles_per_cell = old->problem.particles_per_cell;
    solver->counters = old->counters;
    Watch *watches = solver->divergence.watches;
    solver->divergence = old->divergence;
    solver->divergence.watches = watches;
    move_into(watches, old, cuts, NULL, old->divergence.watches, sizeof(Watch));
    move_into(solver->wave->steps, old, cuts, NULL, old->wave->steps,
              sizeof(CellStep)); // for cell_cost()
    move_tables(old, solver);
    move_particles(old, solver);
}

bool solver_rebalance(Solver *solver) {
    Team team = solver->domain.team;
    if (team.size == 1 || solver_imbalance(solver) < tolerated_imbalance)
        return false;
    GlobalIndex *cuts = balanced_cuts(solver);
    if (memcmp(cuts, solver->domain.cuts, ((size_t)team.size + 1) * sizeof *cuts) == 0) {
        free(cuts);
        return false;
    }
    Solver old = *solver; // its arrays are read and released, but none of its stages runs
    const Grid *grid = &old.domain.grid;
    Domain domain;
    domain_create(&domain, team, cuts, move(&old, cuts, NULL, grid->records, sizeof(MeshCell)),
                  grid->dimension, grid->axisymmetric);
    solver_create(solver, &old.options, &domain);
    move_state(&old, solver);
    solver_release(&old);
    return true;
}
