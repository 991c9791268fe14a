#include "insitu/placement.h"

#include "output/fields.h"

// Gas is calm below this part of the middle cell's Kn_GLL.
static const double calm_fraction = 0.25;
// The middle cell stays while it has this part of the greatest stress.
static const double kept_fraction = 0.6;

static double knudsen_of(const Solver *solver, LocalIndex cell) {
    return lesser(solver->cells[cell].now.knudsen.gll, 1);
}

// The viscous stress is about p Kn_GLL. Without particles, the wave's counts. Slow gas counts
// less, or the wall at a nose would always come before its shock.
static double stress_of(const Solver *solver, LocalIndex cell) {
    RunningFields mean = derive_running_fields(solver, cell);
    double theta = solver->options.gas.gas_constant * mean.running_temperature,
           pace = 0.1 + lesser(norm(mean.running_velocity) / sqrt(theta), 1);
    return pace * mean.running_density * mean.running_temperature * knudsen_of(solver, cell) *
           (solver->cells[cell].now.eta + 1e-6);
}

// Of any rank's cell.
static double value_at(const Solver *solver, GlobalIndex cell,
                       double (*value)(const Solver *, LocalIndex)) {
    const Grid *grid = &solver->domain.grid;
    bool own = cell >= grid->first && cell < grid->first + grid->owned;
    return team_max(solver->domain.team,
                    own ? value(solver, (LocalIndex)(cell - grid->first)) : -INFINITY);
}

Vec3 cell_position(const Solver *solver, GlobalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    Vec3 at = {0};
    if (cell >= grid->first && cell < grid->first + grid->owned)
        at = grid->cells[cell - grid->first].centroid;
    MPI_Allreduce(MPI_IN_PLACE, &at, 3, MPI_DOUBLE, MPI_SUM, solver->domain.team.comm);
    return at;
}

// The first cell of least cost.
static GlobalIndex cheapest(const Solver *solver, const double *costs) {
    const Grid *grid = &solver->domain.grid;
    double least = INFINITY;
    GlobalIndex found = -1;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        if (costs[cell] < least) {
            least = costs[cell];
            found = grid->first + cell;
        }
    }
    found = team_index_of_least(solver->domain.team, least, found);
    return found < 0 ? 0 : found;
}

// The nearest calm cell, within 45 degrees of `toward` if that is not zero; or else the calmest.
static GlobalIndex flank(const Solver *solver, GlobalIndex middle, Vec3 toward, double *costs) {
    const Grid *grid = &solver->domain.grid;
    Vec3 origin = cell_position(solver, middle);
    double calm = calm_fraction * value_at(solver, middle, knudsen_of),
           far = box_diagonal(boundary_box(&solver->problem, ALL_BOUNDARIES));
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Vec3 offset = subtract(grid->cells[cell].centroid, origin);
        double knudsen = knudsen_of(solver, cell);
        bool astray = grid->first + cell == middle ||
                      dot(offset, toward) < M_SQRT1_2 * norm(offset) * norm(toward);
        costs[cell] = norm(offset) / far + (knudsen > calm ? 1 + 10 * knudsen : 0) + 20 * astray;
    }
    return cheapest(solver, costs);
}

void place_probes(const Solver *solver, GlobalIndex cells[PLACED_PROBES]) {
    const Grid *grid = &solver->domain.grid;
    double *costs = NEW(double, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        costs[cell] = -stress_of(solver, cell);
    GlobalIndex middle = cheapest(solver, costs);
    if (cells[1] >= 0 &&
        value_at(solver, cells[1], stress_of) > kept_fraction * value_at(solver, middle, stress_of))
        middle = cells[1];
    GlobalIndex near = flank(solver, middle, (Vec3){0}, costs);
    Vec3 onward = subtract(cell_position(solver, middle), cell_position(solver, near));
    GlobalIndex opposite = flank(solver, middle, onward, costs);
    cells[0] = onward.x > 0 ? near : opposite;
    cells[1] = middle;
    cells[2] = onward.x > 0 ? opposite : near;
    free(costs);
}
