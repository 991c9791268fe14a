#include "solver/convergence.h"

#include "base/statistics.h"
#include "solver/loads.h"

// A window says nothing about drift unless it is this long, in steps and as a share of the run.
static const double least_window_steps = 128, least_window_share = 0.3;

// Student's t for 95% and the 16 batches that there are at least.
static const double confidence_factor = 2.13;

static bool window_is_ready(const Clock *clock) {
    const Averaging *averaging = &clock->averaging;
    double steps = (double)averaging->steps;
    return steps >= least_window_steps && steps >= least_window_share * (double)clock->step &&
           averaging->steps % averaging->batch_steps == 0;
}

// The two loads of each wall that are watched, in each batch, and the sizes that they are judged
// by.
enum { DRAG, HEAT, WATCHED };

typedef struct {
    double series[WATCHED][MAX_BATCHES];
} Watched;

static Watched *watch_walls(const Solver *solver, double sizes[WATCHED]) {
    size_t count = (size_t)solver->options.boundary_count,
           batches = (size_t)solver->clock.averaging.batch_count;
    WallTotals *totals = loads_by_batch(solver);
    Watched *walls = NEW(Watched, count);
    Vec3 stream = solver->options.freestream.velocity;
    sizes[DRAG] = sizes[HEAT] = 0;
    for (size_t w = 0; w < count; w++) {
        for (size_t b = 0; b < batches; b++) {
            const double *of = totals[b * count + w].of;
            Vec3 force = {of[TOTAL_FORCE_X], of[TOTAL_FORCE_Y], of[TOTAL_FORCE_Z]};
            walls[w].series[DRAG][b] =
                norm(stream) > 0 ? dot(force, stream) / norm(stream) : norm(force);
            walls[w].series[HEAT][b] = of[TOTAL_HEAT];
        }
        for (int k = 0; k < WATCHED; k++)
            sizes[k] = greater(sizes[k], fabs(series_mean(walls[w].series[k], batches)));
    }
    // Heat that nets to nothing has no relative error; judge it by a little of the drag's power.
    sizes[HEAT] =
        greater(sizes[HEAT], 0.01 * sizes[DRAG] * sqrt(solver->clock.scales.coldest_theta));
    free(totals);
    return walls;
}

static bool is_drifting(const Solver *solver, double tolerance) {
    const Averaging *averaging = &solver->clock.averaging;
    size_t batches = (size_t)averaging->batch_count;
    // Once settled, only plain drift is worth the loss of the averages.
    double deviations = averaging->settled ? 6 : 3,
           allowed = tolerance / (averaging->settled ? 1 : 4), sizes[WATCHED];
    Watched *walls = watch_walls(solver, sizes);
    bool drifting = series_drifts(averaging->batch_rarefaction, batches, deviations, allowed);
    for (int w = 0; w < solver->options.boundary_count; w++)
        for (int k = 0; k < WATCHED; k++)
            drifting |= series_drifts(walls[w].series[k], batches, deviations, allowed * sizes[k]);
    free(walls);
    return drifting;
}

void convergence_watch(Solver *solver, double tolerance) {
    Averaging *averaging = &solver->clock.averaging;
    if (!window_is_ready(&solver->clock))
        return;
    bool drifting = is_drifting(solver, tolerance);
    if (drifting || !averaging->settled) {
        // The first quiet window goes too: its start may hold drift that the noise hides.
        solver_begin_averaging(solver);
        averaging->settled = !drifting;
    }
}

bool convergence_reached(const Solver *solver, double tolerance) {
    const Averaging *averaging = &solver->clock.averaging;
    if (!averaging->settled || !window_is_ready(&solver->clock))
        return false;
    double sizes[WATCHED];
    Watched *walls = watch_walls(solver, sizes);
    bool known = true;
    for (int w = 0; w < solver->options.boundary_count; w++)
        for (int k = 0; k < WATCHED; k++)
            known &= confidence_factor *
                         standard_error(walls[w].series[k], (size_t)averaging->batch_count) <=
                     tolerance * sizes[k];
    free(walls);
    return known;
}
