#include "audit/measure.h"

#include "base/memory.h"

#include <stdio.h>

Peak peak_of_team(Team team, Peak own) {
    size_t count;
    Peak *all = team_gather(team, &own, 1, sizeof own, &count), peak = {0};
    for (size_t rank = 0; rank < count; rank++)
        peak_add(&peak, all[rank].value, all[rank].place);
    free(all);
    return peak;
}

void tally_add(Tally *tally, double weight, double value, Vec3 place) {
    if (!(weight > 0))
        return;
    exact_sum_add(&tally->weights, weight);
    exact_sum_add(&tally->weighted, weight * value);
    peak_add(&tally->peak, value, place);
}

Measure measure_of_team(Team team, const Tally *tally) {
    ExactSum sums[] = {tally->weights, tally->weighted};
    double totals[LENGTH(sums)];
    team_total(team, sums, LENGTH(sums), totals);
    return (Measure){totals[0], totals[0] > 0 ? totals[1] / totals[0] : 0,
                     peak_of_team(team, tally->peak)};
}

PlaceName place_name(const Solver *solver, Vec3 place) {
    PlaceName name;
    if (solver->domain.grid.dimension == 2)
        snprintf(name.text, sizeof name.text, "(%.4g, %.4g) m", place.x, place.y);
    else
        snprintf(name.text, sizeof name.text, "(%.4g, %.4g, %.4g) m", place.x, place.y, place.z);
    return name;
}

const Face *next_face_of(const Grid *grid, int boundary, const Face *face) {
    for (face = face ? face + 1 : grid->faces + grid->inner_faces;
         face < grid->faces + grid->face_count; face++)
        if (face->right == boundary_code(boundary))
            return face;
    return NULL;
}

MeanCell mean_cell(const Solver *solver, LocalIndex cell) {
    const double steps_per_visit = 50; // a particle stays for about 5 in a stream, and more at rest
    Observed mean = cell_mean(&solver->averages, cell);
    bool repaired;
    Primitive state = solver_state(solver, cell, mean.conserved, &repaired);
    double ratio = clamp(mean.particle_density / state.density, 0, 1),
           visits = greater(1, (double)solver->clock.averaging.steps / steps_per_visit);
    return (MeanCell){state, ratio, ratio / sqrt(greater(1, mean.particle_count * visits))};
}

double body_size(const Solver *solver) {
    bool has_walls = team_sum(solver->domain.team, solver->problem.wall_count) > 0;
    Box box = boundary_box(&solver->problem, has_walls ? ALL_WALLS : ALL_BOUNDARIES);
    Vec3 extent = subtract(box.high, box.low);
    if (solver->domain.grid.axisymmetric)
        extent.y = 2 * box.high.y;
    return greater(extent.x, greater(extent.y, extent.z));
}
