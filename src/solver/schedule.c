#include "solver/schedule.h"

#include "base/statistics.h"
#include "solver/loads.h"

// A window says nothing about drift unless it is this long, in steps and as a share of the run.
static const double least_window_steps = 128, least_window_share = 0.3;

// The share of the transient's steps for which the full number of particles mixes in.
static const double mixing_share = 0.15;

// What counts as drift when the case gives no tolerance.
static const double usual_tolerance = 0.01;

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
enum { WATCHED = WATCHED_HEAT + 1 };

typedef struct {
    double series[WATCHED][MAX_BATCHES];
} Watched;

static Watched *watch_walls(const Solver *solver, double sizes[WATCHED]) {
    size_t count = (size_t)solver->options.boundary_count,
           batches = (size_t)solver->clock.averaging.batch_count;
    WallTotals *totals = loads_by_batch(solver);
    Watched *walls = NEW(Watched, count);
    Vec3 stream = solver->options.freestream.velocity;
    sizes[WATCHED_FORCE] = sizes[WATCHED_HEAT] = 0;
    for (size_t w = 0; w < count; w++) {
        for (size_t b = 0; b < batches; b++) {
            const double *of = totals[b * count + w].of;
            Vec3 force = {of[TOTAL_FORCE_X], of[TOTAL_FORCE_Y], of[TOTAL_FORCE_Z]};
            walls[w].series[WATCHED_FORCE][b] =
                norm(stream) > 0 ? dot(force, stream) / norm(stream) : norm(force);
            walls[w].series[WATCHED_HEAT][b] = of[TOTAL_HEAT];
        }
        for (int k = 0; k < WATCHED; k++)
            sizes[k] = greater(sizes[k], fabs(series_mean(walls[w].series[k], batches)));
    }
    // Heat that nets to nothing has no relative error; judge it by a little of the drag's power.
    sizes[WATCHED_HEAT] =
        greater(sizes[WATCHED_HEAT],
                0.01 * sizes[WATCHED_FORCE] * sqrt(solver->clock.scales.coldest_theta));
    free(totals);
    return walls;
}

// Its change is 0 if nothing drifts.
static Drift greatest_drift(const Schedule *schedule, const Solver *solver) {
    const Averaging *averaging = &solver->clock.averaging;
    size_t batches = (size_t)averaging->batch_count;
    bool settled = averaging->phase == PHASE_SETTLED;
    // Once settled, only plain drift is worth the loss of the averages.
    double tolerance = schedule->tolerance > 0 ? schedule->tolerance : usual_tolerance,
           deviations = settled ? 6 : 3, allowed = settled ? tolerance : tolerance / 2,
           sizes[WATCHED];
    Watched *walls = watch_walls(solver, sizes);
    Drift drift = {.load = WATCHED_DENSITY,
                   .change =
                       series_drift(averaging->batch_rarefaction, batches, deviations, allowed)};
    for (int w = 0; w < solver->options.boundary_count; w++) {
        for (int k = 0; k < WATCHED; k++) {
            double change =
                series_drift(walls[w].series[k], batches, deviations, allowed * sizes[k]) /
                sizes[k];
            if (fabs(change) > fabs(drift.change))
                drift = (Drift){(WatchedLoad)k, w, change};
        }
    }
    free(walls);
    return drift;
}

static bool is_drifting(const Schedule *schedule, const Solver *solver) {
    return greatest_drift(schedule, solver).change != 0;
}

static void begin_phase(Solver *solver, Phase phase) {
    solver_begin_averaging(solver);
    solver->clock.averaging.phase = phase;
}

// Averages run all the time, and are dropped until they no longer drift.
static void find_phase(const Schedule *schedule, Solver *solver) {
    const Clock *clock = &solver->clock;
    Phase phase = (Phase)clock->averaging.phase;
    if (clock->averaging.batch_steps == 0) {
        begin_phase(solver, PHASE_TRANSIENT);
    } else if (phase == PHASE_MIXING) {
        if ((double)clock->averaging.steps >= mixing_share * (double)clock->step)
            begin_phase(solver, PHASE_SETTLED);
    } else if (window_is_ready(clock)) {
        if (is_drifting(schedule, solver))
            begin_phase(solver, phase);
        else if (phase == PHASE_TRANSIENT)
            begin_phase(solver, PHASE_MIXING);
    }
}

static void follow_phase(const Schedule *schedule, Solver *solver) {
    Clock *clock = &solver->clock;
    int64_t start = solver->options.transient_start;
    if (clock->step >= schedule->average_from && clock->averaging.batch_steps == 0)
        begin_phase(solver, PHASE_SETTLED);
    else if (clock->averaging.batch_steps == 0 &&
             (schedule->average_from == never ||
              (double)(clock->step - start) >=
                  (1 - mixing_share) * (double)(schedule->average_from - start)))
        clock->averaging.phase = PHASE_MIXING;
}

bool schedule_step(const Schedule *schedule, Solver *solver) {
    if (schedule->average_auto)
        find_phase(schedule, solver);
    else
        follow_phase(schedule, solver);
    int full = solver->options.particles_per_cell;
    bool few = solver->options.local_stepping && solver->clock.averaging.phase == PHASE_TRANSIENT &&
               schedule->transient_particles < full;
    solver->particles_per_cell = few ? schedule->transient_particles : full;
    return solver_step(solver);
}

bool schedule_converged(const Schedule *schedule, const Solver *solver) {
    const Averaging *averaging = &solver->clock.averaging;
    double tolerance = schedule->tolerance;
    if (tolerance == 0 || averaging->phase != PHASE_SETTLED || !window_is_ready(&solver->clock) ||
        (schedule->average_auto && is_drifting(schedule, solver)))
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

Settling schedule_settling(const Schedule *schedule, const Solver *solver, Drift *drift) {
    const Averaging *averaging = &solver->clock.averaging;
    if (schedule->average_auto && averaging->phase != PHASE_SETTLED)
        return SETTLING_TRANSIENT;
    if (averaging->steps == 0)
        return SETTLING_NOT_AVERAGED;
    if ((double)averaging->steps < least_window_steps)
        return SETTLING_UNTESTED;
    *drift = greatest_drift(schedule, solver);
    return drift->change != 0 ? SETTLING_DRIFTS : SETTLING_STEADY;
}
