#include "solver/loads/stop_rule.h"

#include "solver/limits.h"

static double run_length(const Averages *averages) {
    return (double)(averages->clock->step - averages->problem->options->transient_start);
}

static bool window_is_ready(const Averages *averages) {
    const Averaging *averaging = &averages->clock->averaging;
    double least = averaging->phase == PHASE_SETTLED ? settled_window : transient_window;
    return (double)averaging->steps >= greater(least_window_steps, least * run_length(averages)) &&
           averaging->steps % averaging->batch_steps == 0;
}

// The transient ends when the loads are nearly steady; the long window that follows has the last
// word. There only a drift that is plainly no noise is worth the loss of the averages.
static Finding plain_drift(const Schedule *schedule, const Averages *averages) {
    double tolerance = schedule->tolerance > 0 ? schedule->tolerance : usual_tolerance;
    return greatest_drift(averages,
                          averages->clock->averaging.phase == PHASE_SETTLED ? settled_deviations
                                                                            : transient_deviations,
                          tolerance, density_allowance * tolerance);
}

static double steps_until_crossed(const Averages *averages) {
    return least_crossings * crossing_steps(averages) - run_length(averages);
}

static void begin_phase(Averages *averages, Phase phase) {
    begin_averaging(averages);
    averages->clock->averaging.phase = phase;
}

// A variance falls as 1/(particles steps).
static double particles_needed(const Schedule *schedule, const Averages *averages) {
    if (schedule->tolerance == 0)
        return 0;
    double noise = greatest_uncertainty(averages, 0).noise;
    return 1 + averages->problem->particles_per_cell * square(noise / schedule->tolerance) *
                   (double)averages->clock->averaging.steps / run_length(averages);
}

// Averages run all the time, and are dropped until they no longer drift. Returns even_particles.
static double find_phase(const Schedule *schedule, Averages *averages) {
    const Clock *clock = averages->clock;
    Phase phase = (Phase)clock->averaging.phase;
    double needed = 0;
    if (clock->averaging.batch_steps == 0) {
        begin_phase(averages, PHASE_TRANSIENT);
    } else if (phase == PHASE_MIXING) {
        if ((double)clock->averaging.steps >= mixing_fraction * run_length(averages))
            begin_phase(averages, PHASE_SETTLED);
    } else if (window_is_ready(averages)) {
        if (plain_drift(schedule, averages).value != 0) {
            begin_phase(averages, phase);
        } else if (phase == PHASE_TRANSIENT && steps_until_crossed(averages) <= 0) {
            needed = particles_needed(schedule, averages);
            begin_phase(averages, PHASE_MIXING);
        }
    }
    return needed;
}

static void follow_phase(const Schedule *schedule, Averages *averages) {
    Clock *clock = averages->clock;
    int64_t start = averages->problem->options->transient_start;
    if (clock->step >= schedule->average_from && clock->averaging.batch_steps == 0)
        begin_phase(averages, PHASE_SETTLED);
    else if (clock->averaging.batch_steps == 0 &&
             (schedule->average_from == never ||
              (double)(clock->step - start) >=
                  (1 - mixing_fraction) * (double)(schedule->average_from - start)))
        clock->averaging.phase = PHASE_MIXING;
}

Demand schedule_phase(const Schedule *schedule, Averages *averages) {
    double needed = 0;
    if (schedule->average_auto)
        needed = find_phase(schedule, averages);
    else
        follow_phase(schedule, averages);
    const SolverOptions *options = averages->problem->options;
    bool few = options->local_stepping && averages->clock->averaging.phase == PHASE_TRANSIENT &&
               schedule->transient_particles < options->particles_per_cell;
    return (Demand){few ? schedule->transient_particles : options->particles_per_cell, needed};
}

bool schedule_converged(const Schedule *schedule, const Averages *averages) {
    return schedule->tolerance > 0 && averages->clock->averaging.phase == PHASE_SETTLED &&
           window_is_ready(averages) && plain_drift(schedule, averages).value == 0 &&
           greatest_uncertainty(averages, run_length(averages)).worst.value <=
               schedule->tolerance &&
           steps_until_crossed(averages) <= 0;
}

Outlook schedule_outlook(const Schedule *schedule, const Averages *averages) {
    const Averaging *averaging = &averages->clock->averaging;
    double steps = (double)averaging->steps;
    if (averaging->phase != PHASE_SETTLED)
        return (Outlook){.awaits = AWAITS_TRANSIENT, .steps_left = NAN};
    double to_fill =
        greater(least_window_steps - steps,
                (settled_window * run_length(averages) - steps) / (1 - settled_window));
    if (steps < least_window_steps)
        return (Outlook){.awaits = AWAITS_WINDOW, .steps_left = to_fill};
    Uncertainty uncertainty = greatest_uncertainty(averages, run_length(averages));
    Finding worst = uncertainty.worst;
    if (worst.value <= schedule->tolerance)
        return (Outlook){.awaits = AWAITS_WINDOW,
                         .worst = worst,
                         .steps_left = greater(to_fill, greater(steps_until_crossed(averages), 0))};
    // Noise falls as 1/sqrt(steps), and the mark of an early bias as 1/steps.
    bool noisy = uncertainty.noise > worst.value / 2;
    double ratio = worst.value / schedule->tolerance,
           growth = greater(ratio, square(uncertainty.noise / schedule->tolerance));
    return (Outlook){noisy ? AWAITS_NOISE : AWAITS_DRIFT, worst,
                     greater(to_fill, steps * (growth - 1))};
}

Settling schedule_settling(const Schedule *schedule, const Averages *averages, Finding *drift) {
    const Averaging *averaging = &averages->clock->averaging;
    if (schedule->average_auto && averaging->phase != PHASE_SETTLED)
        return SETTLING_TRANSIENT;
    if (averaging->steps == 0)
        return SETTLING_NOT_AVERAGED;
    if ((double)averaging->steps < least_window_steps)
        return SETTLING_UNTESTED;
    *drift = plain_drift(schedule, averages);
    return drift->value != 0 ? SETTLING_DRIFTS : SETTLING_STEADY;
}

bool schedule_rejects_averages(const Schedule *schedule, const Averages *averages) {
    const Averaging *averaging = &averages->clock->averaging;
    if (schedule->average_auto || averaging->batch_steps == 0)
        return false;
    // Averages of an earlier phase were only `auto`'s watch for drift.
    return averaging->phase != PHASE_SETTLED ||
           (schedule->average_from != never &&
            averages->clock->step - averaging->steps < schedule->average_from);
}
