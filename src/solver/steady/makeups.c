#include "solver/steady/makeups.h"

#include "solver/gas_state.h"
#include "solver/real_gas.h"
#include "solver/scalars/scalars.h"

// Over `time`. Leaves the rates of the drift that lasts in `changes`, and returns the capacity.
static double respond(const Update *update, LocalIndex cell, Primitive s, double steps, double time,
                      MakeupLeap *leap) {
    const Scalars *scalars = update->scalars;
    const Mixture *mixture = update->problem->options->mixture;
    Sample sample = {s.theta, makeup_of_row(mixture, usual_values(scalars, update->problem,
                                                                  update->cells, cell))};
    double drift[MAX_SCALARS] = {0};
    for (int k = 0; k < scalars->width; k++)
        drift[k] = scalar_row(scalars, scalars->drifts, cell)[k] * (time / steps);
    Makeup push = makeup_of_row(mixture, drift);
    if (!scalars->is_mixed)
        push.fractions[0] = 0;
    MakeupResponse response = mixture_response(mixture, s.density, time, &sample, &push);
    makeup_to_row(mixture, &response.by_theta, leap->by_theta);
    makeup_to_row(mixture, &response.lasting, leap->changes);
    for (int k = 0; k < scalars->width; k++)
        leap->changes[k] /= time;
    leap->released = s.density / time *
                     (stored_energy(mixture, &push) - stored_energy(mixture, &response.lasting));
    return clamp(stored_energy(mixture, &response.by_theta), 0, greatest_stored_capacity);
}

// Turns the rates of these columns into changes. A lane that has none is -1.
static void solve_columns(const Problem *problem, Multigrid *multigrid, const Base *bases,
                          const int columns[BLOCK_SIZE], MakeupLeap *leaps) {
    Unknowns *x = NEW(Unknowns, (size_t)problem->grid->owned);
    double units[BLOCK_SIZE] = {problem->clock->scales.hottest_theta, 1, 1, 1, 1};
    for (LocalIndex i = 0; i < problem->grid->owned; i++)
        for (int lane = 0; lane < BLOCK_SIZE; lane++)
            x[i][lane] =
                columns[lane] < 0 ? 0 : (float)(leaps[i].changes[columns[lane]] / units[lane]);
    solve_carrying(problem, bases, multigrid, x);
    for (LocalIndex i = 0; i < problem->grid->owned; i++)
        for (int lane = 0; lane < BLOCK_SIZE; lane++)
            if (columns[lane] >= 0)
                leaps[i].changes[columns[lane]] = x[i][lane] * units[lane];
    free(x);
}

// Rotation is too quick to need a leap, and the commonest species takes what the others leave.
static void solve_changes(const Problem *problem, Multigrid *multigrid, const Base *bases,
                          MakeupLeap *leaps) {
    const double *fractions = problem->clock->scales.initial_fractions;
    int first = internal_columns(problem->options->mixture), end = problem->options->scalar_count,
        host = first;
    for (int k = first; k < end; k++)
        host = fractions[k - first] > fractions[host - first] ? k : host;
    for (int next = first, vibration = first - 1; next < end || vibration >= 0; vibration = -1) {
        int columns[BLOCK_SIZE] = {[MODE_LANE] = vibration};
        for (int lane = FIRST_SPECIES_LANE; lane < BLOCK_SIZE; lane++) {
            next += next == host;
            columns[lane] = next < end ? next++ : -1;
        }
        next += next == host;
        solve_columns(problem, multigrid, bases, columns, leaps);
    }
    for (MakeupLeap *leap = leaps; leap < leaps + problem->grid->owned; leap++) {
        if (first > 0)
            leap->changes[0] = 0;
        leap->changes[host] = 0;
        for (int k = first; k < end; k++)
            leap->changes[host] -= k == host ? 0 : leap->changes[k];
    }
}

MakeupLeap *plan_makeups(const Update *update, Multigrid *multigrid, Base *bases, double steps) {
    const Problem *problem = update->problem;
    LocalIndex owned = problem->grid->owned;
    for (LocalIndex i = 0; i < owned; i++)
        bases[i].carries =
            !bases[i].is_left_out && !is_nearly_collisionless(problem, &update->cells[i]);
    halo_exchange(problem->halo, bases, sizeof *bases);
    prepare_carrying(update, bases, multigrid);

    // How long the gas has been on its way: that is the change of a scalar whose rate is 1.
    Unknowns *ages = NEW(Unknowns, (size_t)owned);
    for (LocalIndex i = 0; i < owned; i++)
        ages[i][FIRST_SPECIES_LANE] = 1;
    if (internal_columns(problem->options->mixture) > 0)
        solve_carrying(problem, bases, multigrid, ages);
    MakeupLeap *leaps = NEW(MakeupLeap, (size_t)owned);
    for (LocalIndex i = 0; i < owned; i++)
        bases[i].capacity = respond(
            update, i, bases[i].state, steps,
            steps * update->cells[i].dt + greater(ages[i][FIRST_SPECIES_LANE], 0), &leaps[i]);
    free(ages);
    halo_exchange(problem->halo, bases, sizeof *bases);
    solve_changes(problem, multigrid, bases, leaps);
    return leaps;
}

// The changes are cut together, which keeps the elements. Only a trace is cut by itself, and alike
// up and down, or noise would make it where there is none.
static void limit_changes(const Scalars *scalars, LocalIndex cell, int modes, double theta,
                          double *changes) {
    const double *values = scalar_row(scalars, scalars->values, cell),
                 *usual = scalar_row(scalars, scalars->usual, cell);
    double kept = 1;
    for (int k = 0; k < scalars->width; k++) {
        double most =
            farthest_move * (greater(usual[k], 0) + leaped_trace * (k < modes ? theta : 1));
        kept = lesser(kept, (k < modes ? most : lesser(most, greatest_leap)) / fabs(changes[k]));
    }
    for (int k = 0; k < scalars->width; k++) {
        double most = farthest_move * greater(lesser(values[k], usual[k]), 0);
        changes[k] = clamp(kept * changes[k], -most, most);
    }
}

void move_makeup(const Update *update, LocalIndex cell, const MakeupLeap *leap, double taken,
                 double warming) {
    Scalars *scalars = update->scalars;
    int modes = internal_columns(update->problem->options->mixture);
    double *values = scalar_row(scalars, scalars->values, cell), changes[MAX_SCALARS] = {0},
           gained = 0, whole = 0;
    for (int k = 0; k < scalars->width; k++)
        changes[k] = warming * leap->by_theta[k] + taken * leap->changes[k];
    limit_changes(scalars, cell, modes, update->cells[cell].state.theta, changes);
    for (int k = modes; k < scalars->width; k++) {
        gained += changes[k];
        whole += greater(values[k], 0);
    }
    for (int k = 0; k < scalars->width; k++) {
        if (k >= modes) // the fractions keep their sum
            changes[k] = (changes[k] * whole - gained * greater(values[k], 0)) / (whole + gained);
        values[k] += changes[k];
        scalar_row(scalars, scalars->usual, cell)[k] += changes[k];
    }
}
