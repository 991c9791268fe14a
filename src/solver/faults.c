// Looks for a cell that the step would spoil, before any cell is changed.
#include "solver/divergence.h"

Budget solver_budget(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    double per_volume = 1 / grid->cells[cell].volume;
    Budget budget = {conserved_scale(per_volume, solver->work->steps[cell].source)};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
        budget.by_face[slot] =
            conserved_scale(-solver->cells[cell].dt * per_volume,
                            side_outflow(solver, cell, &grid_sides(grid, cell)[slot]));
    budget.result = conserved_add(solver->cells[cell].now.conserved, 1, step_change(solver, cell));
    return budget;
}

void reduce_alarms(Solver *solver) {
    Work *work = solver->work;
    work->alarms[ALARM_TAINTED] = !isfinite(work->nonfinite_probe);
    work->nonfinite_probe = 0;
    work->alarms[ALARM_PARTICLES] = solver->counters.particle_steps > 0;
    MPI_Allreduce(MPI_IN_PLACE, work->alarms, ALARM_COUNT, MPI_INT, MPI_LOR,
                  solver->domain.team.comm);
    end_divergence_watch(solver);
}

static bool update_is_invalid(const Solver *solver, LocalIndex cell) {
    Conserved w = solver_budget(solver, cell).result;
    return !isfinite(conserved_sum(w)) || has_diverged(solver, cell) ||
           (solver->options.stop_on_repair && needs_repair(solver, cell, w));
}

bool search_for_faults(Solver *solver) {
    const int *alarms = solver->work->alarms;
    if (!alarms[ALARM_TAINTED] && !alarms[ALARM_DIVERGED] && !solver->options.stop_on_repair)
        return true;
    const Grid *grid = &solver->domain.grid;
    LocalIndex cell = 0;
    while (cell < grid->owned && !update_is_invalid(solver, cell))
        cell++;
    double first =
        team_min(solver->domain.team, cell < grid->owned ? (double)(grid->first + cell) : INFINITY);
    solver->failed_cell = isinf(first) ? 0 : (GlobalIndex)first;
    solver->divergence.found = alarms[ALARM_DIVERGED];
    return isinf(first);
}
