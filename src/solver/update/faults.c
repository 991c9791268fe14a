// Looks for a cell that the step would spoil, before any cell is changed.
#include "solver/update/rounding.h"
#include "solver/wave/wave.h"

Budget cell_budget(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    double per_volume = 1 / grid->cells[cell].volume;
    Budget budget = {conserved_scale(per_volume, wave->steps[cell].source)};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
        budget.by_face[slot] =
            conserved_scale(-wave->cells[cell].dt * per_volume,
                            side_outflow(wave, cell, &grid_sides(grid, cell)[slot]));
    budget.result = conserved_add(wave->cells[cell].now.conserved, 1, step_change(wave, cell));
    return budget;
}

static bool update_is_invalid(const Update *update, const Divergence *divergence, LocalIndex cell) {
    Conserved w = cell_budget(update->wave, cell).result;
    return !isfinite(conserved_sum(w)) || has_diverged(divergence, cell) ||
           (update->problem->options->stop_on_repair && needs_repair(update, cell, w));
}

GlobalIndex first_invalid_cell(const Update *update, const Divergence *divergence) {
    const Grid *grid = update->problem->grid;
    LocalIndex cell = 0;
    while (cell < grid->owned && !update_is_invalid(update, divergence, cell))
        cell++;
    double first = team_min(update->problem->team,
                            cell < grid->owned ? (double)(grid->first + cell) : INFINITY);
    return isinf(first) ? -1 : (GlobalIndex)first;
}
