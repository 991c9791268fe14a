// Load balancing: the cuts move along the global cell order, and the state moves with them.
#include "parallel/partition.h"
#include "solver/work.h"

#include <string.h>

static int64_t cell_cost(const Solver *solver, LocalIndex cell) {
    // A particle that collides is sampled anew, which costs about two flights.
    const Cell *state = &solver->cells[cell];
    double resampled = solver->work->steps[cell].sampled_density / state->state.density *
                       solver->particles_per_cell;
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

static void move_state(const Solver *old, Solver *solver) {
    const GlobalIndex *cuts = solver->domain.cuts;
    const Grid *grid = &old->domain.grid;
    solver->clock = old->clock;
    solver->particles_per_cell = old->particles_per_cell;
    solver->counters = old->counters;
    solver->divergence = old->divergence;
    free(solver->cells);
    solver->cells = move(old, cuts, NULL, old->cells, sizeof(Cell));
    free(solver->sums);
    solver->sums = move(old, cuts, NULL, old->sums, sizeof(Observed));
    free(solver->watches);
    solver->watches = move(old, cuts, NULL, old->watches, sizeof(Watch));
    free(solver->work->steps); // they hold part of the cost
    solver->work->steps = move(old, cuts, NULL, old->work->steps, sizeof(CellStep));

    uint32_t *sizes = NEW(uint32_t, (size_t)grid->owned);
    for (LocalIndex w = 0; w < old->wall_count; w++)
        sizes[grid->faces[old->wall_faces[w]].left]++;
    free(solver->walls);
    solver->walls = move(old, cuts, sizes, old->walls, sizeof(WallFace));
    free(sizes);

    size_t total;
    Particle *list = particles_pack(&old->particles, &sizes, &total);
    Particle *moved = move(old, cuts, sizes, list, sizeof *list);
    free(list);
    uint32_t *moved_sizes = move(old, cuts, NULL, sizes, sizeof *sizes);
    particles_unpack(&solver->particles, moved_sizes, moved);
    free(moved_sizes);
    free(moved);
    free(sizes);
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
    Solver old = *solver;
    old.work->transit.migration.halo = &old.domain.halo; // `old` is a copy
    const Grid *grid = &old.domain.grid;
    Domain domain;
    domain_create(&domain, team, cuts, move(&old, cuts, NULL, grid->records, sizeof(MeshCell)),
                  grid->dimension, grid->axisymmetric);
    solver_create(solver, &old.options, &domain);
    move_state(&old, solver);
    solver_release(&old);
    return true;
}
