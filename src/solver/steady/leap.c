// One implicit step, from the mean W of a cycle and its mean residual R, to W + dW:
//
//   (V/T + J) dW = R + V/T (W_now - W)
//
// J is the Jacobian of jacobian.h, and T the cell's leap. A short one leaves W_now as it is.
//
// The gain of W must be linear in the noise of R, or its square would be a source of mass and heat.
// So all else is taken from the cycle's mean, which is not correlated with the change across it.
#include "linear/gmres.h"
#include "solver/steady/jacobian.h"
#include "solver/steady/makeups.h"
#include "solver/steady/move.h"
#include "solver/steady/pace.h"
#include "solver/steady/steady.h"

#include <string.h>

// What a small gain of W does to the state s: the changes of its velocity, and the relative ones of
// its density and temperature, each times the density.
static Primitive weighted_change(const Problem *problem, Primitive s, Conserved gain) {
    Vec3 push = add_scaled(gain.momentum, -gain.mass, s.velocity);
    double heat = gain.energy - dot(s.velocity, push) - gain.mass * dot(s.velocity, s.velocity) / 2;
    return (Primitive){gain.mass, push,
                       2 * heat / ((problem->options->gas.internal_dof + 3) * s.theta) - gain.mass};
}

// The greatest relative change that it makes.
static double relative_size(const Problem *problem, Primitive s, Conserved gain) {
    Primitive change = weighted_change(problem, s, gain);
    return greater(greater(fabs(change.density), fabs(change.theta)),
                   norm(change.velocity) / sqrt(3 * s.theta)) /
           s.density;
}

// The fraction of the gas that particles hold.
static double usual_ratio(const Gas *gas, const Cell *cell, Primitive s) {
    return cell->sampling > 0 ? cell->sampling * exp(-cell->dt / relaxation_time(gas, s)) : 0;
}

// W_now - W holds the sound that the mean has lost, which would otherwise be corrected in the wrong
// phase. Among particles it is their noise, and is left alone.
static Base base_of(const Update *update, LocalIndex i, double steps, Conserved *lead) {
    const Problem *problem = update->problem;
    const Cell *cell = &update->cells[i];
    const Drift *drift = &update->drifts[i];
    bool repaired;
    Conserved mean = conserved_scale(1 / steps, drift->states);
    Primitive s = physical_state(problem, mean, cell->state, &repaired);
    double change = relative_size(problem, s, conserved_scale(cell->dt, drift->rates)),
           ratio = usual_ratio(cell_gas(problem, i), cell, s),
           leap = leap_length(problem, change, ratio, cell_particles(problem, cell));
    *lead = conserved_scale(1 - ratio, conserved_add(cell->now.conserved, -1, mean));
    Base base = base_at(update->wave, i, s, greater(leap, 1 / longest_leap) * steps);
    base.is_left_out = repaired;
    return base;
}

// From 1 in dense gas to 0 where molecules cross the flow without colliding. Where a supersonic
// stream flies into the gas that a body sends back, J is so far off that leaps overshoot. That
// still shortens the transient, but would multiply the noise of the averages.
static double continuum_part(const Problem *problem, Primitive s) {
    const SolverOptions *options = problem->options;
    bool is_wary =
        problem->clock->averaging.phase != PHASE_TRANSIENT && options->has_freestream &&
        norm(options->freestream.velocity) > sound_speed(&options->gas, options->freestream.theta);
    double size = problem->clock->scales.flow_size * (is_wary ? wary_leap_knudsen : 1);
    return 1 / (1 + square(path_of(&options->gas, s) / size));
}

// Returns the mean change beyond the noise, relative to what drives the flow: that of the wave
// cells or that of the others, whichever is greater.
static double move_gas(const Update *update, const Responses *responses, const Base *bases,
                       const Conserved *leads, const MakeupLeap *makeups,
                       const Unknowns *solution) {
    const Problem *problem = update->problem;
    LocalIndex owned = problem->grid->owned;
    Move *moves = NEW(Move, (size_t)owned);
    ExactSum sums[2] = {0};
    bool is_noisy = team_sum(problem->team, (int64_t)particles_count(update->particles)) > 0;
    double noisy_strength = fading_strength(problem);
    for (LocalIndex i = 0; i < owned; i++) {
        const Cell *cell = &update->cells[i];
        Primitive s = bases[i].state;
        Conserved gain = conserved_scale(
            bases[i].is_left_out ? 0 : continuum_part(problem, s),
            conserved_add(gain_of_unknowns(problem, s, &solution[i]), -1, leads[i]));
        bool samples = cell->sampling > 0;
        double noise = is_noisy / sqrt(cell_particles(problem, cell)),
               size = relative_size(problem, s, gain),
               kept = lesser(1, (greatest_leap + leap_deviations * samples * noise) / size);
        exact_sum_add(&sums[samples],
                      kept * size - (samples ? particle_leap_noise : wave_leap_noise) * noise);
        double strength =
            samples || update->wave->is_noisy_throughout ? noisy_strength : quiet_strength;
        moves[i] = move_cell(update, i, conserved_scale(strength * kept, gain));
        if (makeups)
            move_makeup(update, i, &makeups[i], strength * continuum_part(problem, s),
                        cell->state.theta * (1 - 1 / moves[i].heating));
    }
    move_boundaries(responses, moves);
    free(moves);
    if (domain_is_closed(problem->options))
        restore_mass(update);
    double totals[2];
    team_total(problem->team, sums, 2, totals);
    return greater(greater(totals[0], totals[1]), 0) / (double)problem->cuts[problem->team.size] /
           sqrt(lesser(1, driving_speed_squared(problem) / problem->clock->scales.coldest_theta));
}

static bool is_worth_a_leap(const Update *update) {
    double greatest = 0;
    for (LocalIndex i = 0; i < update->problem->grid->owned && greatest < least_continuum; i++)
        greatest = continuum_part(update->problem, ema_state(update->problem, &update->cells[i]));
    return team_max(update->problem->team, greatest) >= least_continuum;
}

static void leap(Accelerator *accelerator, const Update *update, const Responses *responses,
                 double steps) {
    const Problem *problem = update->problem;
    const Grid *grid = problem->grid;
    Multigrid *multigrid = accelerator_levels(accelerator);
    Base *bases = NEW(Base, (size_t)grid->total);
    Conserved *leads = NEW(Conserved, (size_t)grid->owned);
    Unknowns *x = NEW(Unknowns, (size_t)grid->owned);
    for (LocalIndex i = 0; i < grid->owned; i++)
        bases[i] = base_of(update, i, steps, &leads[i]);
    share_bases(problem, bases);
    MakeupLeap *makeups =
        update->scalars->drifts ? plan_makeups(update, multigrid, bases, steps) : NULL;
    for (LocalIndex i = 0; i < grid->owned; i++) {
        if (bases[i].is_left_out)
            continue;
        Conserved residual =
            conserved_scale(grid->cells[i].volume / steps, update->drifts[i].rates);
        if (makeups) {
            double warming =
                weighted_change(problem, bases[i].state, leads[i]).theta * bases[i].state.theta;
            residual.energy += grid->cells[i].volume * makeups[i].released +
                               bases[i].inertia * bases[i].capacity * warming;
        }
        flow_to_unknowns(problem, conserved_add(residual, bases[i].inertia, leads[i]), &x[i]);
    }
    fill_jacobian(update->wave, bases, false, multigrid_matrix(multigrid));
    multigrid_prepare(multigrid);
    double left = gmres_solve(multigrid, x, LEAP_ITERATIONS, leap_tolerance);
    if (left < failed_leap)
        judge_leap(&accelerator->clock->cycle,
                   move_gas(update, responses, bases, leads, makeups, x));
    free(makeups);
    free(x);
    free(leads);
    free(bases);
}

void accelerate(Accelerator *accelerator, const Update *update, const Responses *responses) {
    const Problem *problem = update->problem;
    Cycle *cycle = &accelerator->clock->cycle;
    if (++cycle->steps < cycle_length(problem))
        return;
    if (!has_backed_off(problem) && is_worth_a_leap(update))
        leap(accelerator, update, responses, (double)cycle->steps);
    cycle->steps = 0;
    memset(update->drifts, 0, (size_t)problem->grid->owned * sizeof(Drift));
    if (update->scalars->drifts)
        memset(update->scalars->drifts, 0,
               (size_t)problem->grid->owned * scalar_stride(update->scalars) * sizeof(double));
}
