#include "solver/update/divergence.h"

#include "solver/gas_state.h"

// Gas that is given in motion or under pressure, at the speed G, also starts sound of the pressure
// rho c G. Reflected, and let through a throat, that gives u^2 = 4 c G.
// The noise of particles travels as sound too, so with any of them speed proves nothing. Nor does
// it behind an inlet, whose pressure has no bound.
static double greatest_speed_squared(const Divergence *divergence, const Problem *problem) {
    const Scales *s = &problem->clock->scales;
    if (divergence->has_particles || count_boundaries(problem->options, boundary_holds_flow) > 0)
        return INFINITY;
    double given = sqrt(greater(s->greatest_pressure / s->least_density - s->coldest_theta, 0));
    return square(throat_speed_factor) * driving_speed_squared(problem) +
           sound_allowance * sound_speed(&problem->options->gas, s->hottest_theta) * given;
}

// A state may be spoilt some steps before a cell is suspect, so it must stand the steps that
// follow.
static void keep_state(Divergence *d, const Problem *problem, const Cell *cells) {
    bool proven = d->suspect_until <= d->trial_step;
    d->good_step = proven ? d->trial_step : d->good_step;
    d->trial_step = problem->clock->step;
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        Watch *watch = &d->watches[i];
        if (proven)
            watch->last_good = watch->on_trial;
        watch->on_trial = cells[i].now;
    }
}

static Excess find_excess(const Problem *problem, const Cell *cell, double speed_squared) {
    const Scales *scales = &problem->clock->scales;
    Conserved w = cell->now.conserved;
    double mass = least_filling * scales->least_density,
           heat_capacity = (problem->options->gas.internal_dof + 3) / 2;
    if (w.mass < -greater(mass, least_lack * fabs(cell->ema.mass)))
        return EXCESS_NEGATIVE_MASS;
    if (w.mass < mass)
        return EXCESS_NONE;
    if (w.energy > w.mass * heat_capacity * greatest_heating * greatest_theta(problem))
        return EXCESS_ENERGY;
    if (internal_energy(w) < -least_lack * fabs(cell->ema.energy))
        return EXCESS_NEGATIVE_HEAT;
    if (dot(w.momentum, w.momentum) > square(w.mass) * speed_squared)
        return EXCESS_SPEED;
    return EXCESS_NONE;
}

static void strike(Watch *watch, Excess excess, Conserved w, int64_t step) {
    int64_t since = step - watch->step;
    double debt = excess == EXCESS_NEGATIVE_HEAT   ? -internal_energy(w)
                  : excess == EXCESS_NEGATIVE_MASS ? -w.mass
                                                   : 0;
    bool heals = since == 1 && excess == watch->excess && debt < debt_healing * watch->debt;
    watch->strikes = !heals + watch->strikes * pow(strike_fading, (double)since);
    watch->debt = debt;
    watch->step = step;
    watch->excess = excess;
}

Alarms watch_cells(Divergence *divergence, const Problem *problem, const Cell *cells,
                   const Counters *counters) {
    if (!divergence->begun) {
        divergence->begun = true;
        divergence->has_particles = team_sum(problem->team, counters->particle_steps) > 0;
        keep_state(divergence, problem, cells);
        keep_state(divergence, problem, cells);
    } else if (problem->clock->step % QUIET_STEPS == 0) {
        keep_state(divergence, problem, cells);
    }
    double speed_squared = greatest_speed_squared(divergence, problem);
    Alarms alarms = {0};
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        const Cell *cell = &cells[i];
        if (!cell->repaired && !(dot(cell->state.velocity, cell->state.velocity) > speed_squared))
            continue;
        alarms.unphysical |= is_unphysical(problem, cell);
        Excess excess = find_excess(problem, cell, speed_squared);
        if (excess == EXCESS_NONE)
            continue;
        strike(&divergence->watches[i], excess, cell->now.conserved, problem->clock->step);
        alarms.suspect |= divergence->watches[i].strikes >= suspect_strikes;
        alarms.diverged |= has_diverged(divergence, i);
    }
    return alarms;
}

Alarms reduce_alarms(Divergence *divergence, const Problem *problem, Alarms own) {
    Alarms all;
    MPI_Allreduce(&own, &all, sizeof(Alarms) / sizeof(int), MPI_INT, MPI_LOR, problem->team.comm);
    divergence->has_particles |= all.has_particles;
    divergence->found = all.diverged;
    if (all.suspect)
        divergence->suspect_until = problem->clock->step + QUIET_STEPS;
    return all;
}

bool has_diverged(const Divergence *divergence, LocalIndex cell) {
    return divergence->watches[cell].strikes >= fatal_strikes;
}
