#include "solver/divergence.h"

// Gas that is given in motion or under pressure, at the speed G, also starts sound of the pressure
// rho c G. Reflected, and let through a throat, that gives u^2 = 4 c G, of which we allow twice.
// The noise of particles travels as sound too, so with any of them speed proves nothing.
static double greatest_speed_squared(const Solver *solver) {
    const Scales *s = &solver->clock.scales;
    if (solver->divergence.has_particles)
        return INFINITY;
    double given = sqrt(greater(s->greatest_pressure / s->least_density - s->coldest_theta, 0));
    return square(throat_speed_factor) * driving_speed_squared(solver) +
           8 * sound_speed(&solver->options.gas, s->hottest_theta) * given;
}

bool solver_is_suspect(const Solver *solver) {
    return solver->clock.step < solver->divergence.suspect_until;
}

// A state may be spoilt some steps before a cell is suspect, so it must stand the steps that
// follow.
static void keep_state(Solver *solver) {
    Divergence *d = &solver->divergence;
    bool proven = d->suspect_until <= d->trial_step;
    d->good_step = proven ? d->trial_step : d->good_step;
    d->trial_step = solver->clock.step;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++) {
        Watch *watch = &solver->watches[i];
        if (proven)
            watch->last_good = watch->on_trial;
        watch->on_trial = solver->cells[i].now;
    }
}

void begin_divergence_watch(Solver *solver) {
    Divergence *d = &solver->divergence;
    if (!d->begun) {
        d->begun = true;
        d->has_particles = team_sum(solver->domain.team, solver->counters.particle_steps) > 0;
        keep_state(solver);
        keep_state(solver);
    } else if (solver->clock.step % QUIET_STEPS == 0) {
        keep_state(solver);
    }
    solver->work->greatest_speed_squared = greatest_speed_squared(solver);
}

void end_divergence_watch(Solver *solver) {
    Divergence *d = &solver->divergence;
    d->has_particles |= solver->work->alarms[ALARM_PARTICLES];
    if (solver->work->alarms[ALARM_SUSPECT])
        d->suspect_until = solver->clock.step + QUIET_STEPS;
}

static Excess find_excess(const Solver *solver, const Cell *cell) {
    const Scales *scales = &solver->clock.scales;
    Conserved w = cell->now.conserved;
    double mass = least_filling * scales->least_density,
           heat_capacity = (solver->options.gas.internal_dof + 3) / 2;
    if (w.mass < -greater(mass, least_lack * fabs(cell->ema.mass)))
        return EXCESS_NEGATIVE_MASS;
    if (w.mass < mass)
        return EXCESS_NONE;
    if (w.energy > w.mass * heat_capacity * greatest_heating * scales->hottest_theta)
        return EXCESS_ENERGY;
    if (internal_energy(w) < -least_lack * fabs(cell->ema.energy))
        return EXCESS_NEGATIVE_HEAT;
    if (dot(w.momentum, w.momentum) > square(w.mass) * solver->work->greatest_speed_squared)
        return EXCESS_SPEED;
    return EXCESS_NONE;
}

void judge_cell(Solver *solver, LocalIndex cell) {
    Excess excess = find_excess(solver, &solver->cells[cell]);
    if (excess == EXCESS_NONE)
        return;
    Watch *watch = &solver->watches[cell];
    int64_t since = solver->clock.step - watch->step;
    Conserved w = solver->cells[cell].now.conserved;
    double debt = excess == EXCESS_NEGATIVE_HEAT   ? -internal_energy(w)
                  : excess == EXCESS_NEGATIVE_MASS ? -w.mass
                                                   : 0;
    bool heals = since == 1 && excess == watch->excess && debt < debt_healing * watch->debt;
    watch->strikes = !heals + watch->strikes * pow(strike_fading, (double)since);
    watch->debt = debt;
    watch->step = solver->clock.step;
    watch->excess = excess;
    solver->work->alarms[ALARM_SUSPECT] |= watch->strikes >= suspect_strikes;
    solver->work->alarms[ALARM_DIVERGED] |= has_diverged(solver, cell);
}

bool has_diverged(const Solver *solver, LocalIndex cell) {
    return solver->watches[cell].strikes >= fatal_strikes;
}

void solver_roll_back(Solver *solver) {
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        solver->cells[i].now = solver->watches[i].last_good;
}
