#include "solver/schedule.h"

#include "solver/limits.h"

static double run_length(const Solver *solver) {
    return (double)(solver->clock.step - solver->options.transient_start);
}

static bool window_is_ready(const Solver *solver) {
    const Averaging *averaging = &solver->clock.averaging;
    double least = averaging->phase == PHASE_SETTLED ? settled_window : transient_window;
    return (double)averaging->steps >= greater(least_window_steps, least * run_length(solver)) &&
           averaging->steps % averaging->batch_steps == 0;
}

// The transient ends when the loads are nearly steady; the long window that follows has the last
// word. There only a drift that is plainly no noise is worth the loss of the averages.
static Finding plain_drift(const Schedule *schedule, const Solver *solver) {
    double tolerance = schedule->tolerance > 0 ? schedule->tolerance : usual_tolerance;
    return greatest_drift(solver,
                          solver->clock.averaging.phase == PHASE_SETTLED ? settled_deviations
                                                                         : transient_deviations,
                          tolerance, density_allowance * tolerance);
}

static double steps_until_crossed(const Solver *solver) {
    return least_crossings * crossing_steps(solver) - run_length(solver);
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
        if ((double)clock->averaging.steps >= mixing_fraction * run_length(solver))
            begin_phase(solver, PHASE_SETTLED);
    } else if (window_is_ready(solver)) {
        if (plain_drift(schedule, solver).value != 0)
            begin_phase(solver, phase);
        else if (phase == PHASE_TRANSIENT && steps_until_crossed(solver) <= 0)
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
                  (1 - mixing_fraction) * (double)(schedule->average_from - start)))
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
    return schedule->tolerance > 0 && solver->clock.averaging.phase == PHASE_SETTLED &&
           window_is_ready(solver) && plain_drift(schedule, solver).value == 0 &&
           greatest_uncertainty(solver, run_length(solver)).worst.value <= schedule->tolerance &&
           steps_until_crossed(solver) <= 0;
}

Outlook schedule_outlook(const Schedule *schedule, const Solver *solver) {
    const Averaging *averaging = &solver->clock.averaging;
    double steps = (double)averaging->steps;
    if (averaging->phase != PHASE_SETTLED)
        return (Outlook){.awaits = AWAITS_TRANSIENT, .steps_left = NAN};
    double to_fill = greater(least_window_steps - steps,
                             (settled_window * run_length(solver) - steps) / (1 - settled_window));
    if (steps < least_window_steps)
        return (Outlook){.awaits = AWAITS_WINDOW, .steps_left = to_fill};
    Uncertainty uncertainty = greatest_uncertainty(solver, run_length(solver));
    Finding worst = uncertainty.worst;
    if (worst.value <= schedule->tolerance)
        return (Outlook){.awaits = AWAITS_WINDOW,
                         .steps_left = greater(to_fill, greater(steps_until_crossed(solver), 0))};
    // Noise falls as 1/sqrt(steps), and the mark of an early bias as 1/steps.
    bool noisy = uncertainty.noise > worst.value / 2;
    double ratio = worst.value / schedule->tolerance,
           growth = greater(ratio, square(uncertainty.noise / schedule->tolerance));
    return (Outlook){noisy ? AWAITS_NOISE : AWAITS_DRIFT, worst,
                     greater(to_fill, steps * (growth - 1))};
}

Settling schedule_settling(const Schedule *schedule, const Solver *solver, Finding *drift) {
    const Averaging *averaging = &solver->clock.averaging;
    if (schedule->average_auto && averaging->phase != PHASE_SETTLED)
        return SETTLING_TRANSIENT;
    if (averaging->steps == 0)
        return SETTLING_NOT_AVERAGED;
    if ((double)averaging->steps < least_window_steps)
        return SETTLING_UNTESTED;
    *drift = plain_drift(schedule, solver);
    return drift->value != 0 ? SETTLING_DRIFTS : SETTLING_STEADY;
}
