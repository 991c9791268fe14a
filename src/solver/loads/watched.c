#include "solver/loads/watched.h"

#include "base/statistics.h"
#include "solver/gas_state.h"

Finding greatest_drift(const Averages *averages, double deviations, double allowed_of_loads,
                       double allowed_of_density) {
    size_t count = (size_t)averages->clock->averaging.batch_count;
    WatchList list = watched_series(averages);
    Finding drift = {0};
    for (const Watched *s = list.items; s < list.items + list.count; s++) {
        double allowed =
                   s->scale * (s->kind == WATCHED_DENSITY ? allowed_of_density : allowed_of_loads),
               change = series_drift(s->batches, count, deviations, allowed);
        if (s->kind == WATCHED_BALANCE) {
            double net = series_mean(s->batches, count);
            change = fabs(net) > greater(allowed, deviations * standard_error(s->batches, count))
                         ? net
                         : 0;
        }
        if (s->scale > 0 && fabs(change) > fabs(drift.value) * s->scale)
            drift = (Finding){s->kind, s->boundary, change / s->scale};
    }
    free(list.items);
    return drift;
}

Uncertainty greatest_uncertainty(const Averages *averages, double steps_ahead) {
    const Averaging *averaging = &averages->clock->averaging;
    size_t count = (size_t)averaging->batch_count;
    WatchList list = watched_series(averages);
    Uncertainty greatest = {0};
    bool has_loads = false;
    for (const Watched *s = list.items; s < list.items + list.count; s++) {
        if (s->scale == 0 || (s->kind == WATCHED_DENSITY && has_loads))
            continue;
        has_loads = true;
        double about_trend,
            rate = series_trend(s->batches, count, explained_deviations, &about_trend) /
                   (double)averaging->batch_steps;
        double noise =
                   (confidence_factor * hypot(standard_error(s->batches, count), s->stored_error) +
                    unseen_deviations * about_trend) /
                   s->scale,
               whole = noise + rate * steps_ahead / s->scale;
        if (s->kind == WATCHED_BALANCE) { // its noise is that of the flows, which count themselves
            noise = 0;
            whole = fabs(series_mean(s->batches, count)) / s->scale;
        }
        if (!(whole <= greatest.worst.value))
            greatest = (Uncertainty){{s->kind, s->boundary, whole}, noise};
    }
    free(list.items);
    return greatest;
}

Finding change_since(const Averages *averages, const Totals *earlier) {
    const SolverOptions *options = averages->problem->options;
    Totals *means = NEW(Totals, 2 * (size_t)options->boundary_count);
    totals_mean(averages, means, means + options->boundary_count);
    WatchList list = watched_series(averages);
    Finding greatest = {0};
    for (const Watched *s = list.items; s < list.items + list.count; s++) {
        if (s->kind >= WATCHED_BALANCE || s->scale == 0)
            continue;
        double change =
            fabs(watched_value(options, s, means) - watched_value(options, s, earlier)) / s->scale;
        if (!(change <= greatest.value))
            greatest = (Finding){s->kind, s->boundary, change};
    }
    free(list.items);
    free(means);
    return greatest;
}

double crossing_steps(const Averages *averages) {
    const Grid *grid = averages->problem->grid;
    Team team = averages->problem->team;
    enum { VOLUME, STEPS_PER_LENGTH, SUMS };
    ExactSum sums[SUMS] = {0};
    double high[3] = {-INFINITY, -INFINITY, -INFINITY}, low[3] = {INFINITY, INFINITY, INFINITY};
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Primitive s = ema_state(averages->problem, &averages->cells[i]);
        double theta = greater(s.theta, averages->clock->scales.coldest_theta),
               reach = (norm(s.velocity) + sound_speed(&averages->problem->options->gas, theta)) *
                       averages->cells[i].dt;
        exact_sum_add(&sums[VOLUME], grid->cells[i].measure);
        exact_sum_add(&sums[STEPS_PER_LENGTH], grid->cells[i].measure / reach);
        Vec3 place = grid->cells[i].centroid;
        double coordinates[] = {place.x, place.y, place.z};
        for (int axis = 0; axis < 3; axis++) {
            high[axis] = greater(high[axis], coordinates[axis]);
            low[axis] = lesser(low[axis], coordinates[axis]);
        }
    }
    double totals[SUMS], extent = 0;
    team_total(team, sums, SUMS, totals);
    for (int axis = 0; axis < 3; axis++)
        extent = greater(extent, team_max(team, high[axis]) - team_min(team, low[axis]));
    return extent * totals[STEPS_PER_LENGTH] / totals[VOLUME];
}
