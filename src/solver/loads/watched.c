#include "solver/loads/watched.h"

#include "base/statistics.h"
#include "solver/gas_state.h"
#include "solver/loads/wall_loads.h"

typedef struct {
    WatchedKind kind;
    int boundary;
    double batches[MAX_BATCHES], scale;
} Series;

// Whether the case is about heat: its stream is supersonic, or it gives unlike temperatures.
static bool drives_heat(const SolverOptions *options) {
    Primitive stream = options->freestream;
    double least = INFINITY, greatest = 0;
    for (int b = 0; b < options->boundary_count; b++) {
        double theta = options->boundaries[b].state.theta;
        least = theta > 0 ? lesser(least, theta) : least;
        greatest = greater(greatest, theta);
    }
    return greatest > least || norm(stream.velocity) > sound_speed(&options->gas, stream.theta);
}

// The drag in a stream. Without one, the friction of a moving wall, or else the whole force.
static double watched_force(const SolverOptions *options, int boundary, const WallTotals *totals) {
    Vec3 force = {totals->of[TOTAL_FORCE_X], totals->of[TOTAL_FORCE_Y], totals->of[TOTAL_FORCE_Z]},
         way = options->freestream.velocity;
    if (norm(way) == 0)
        way = options->boundaries[boundary].state.velocity;
    return norm(way) > 0 ? dot(force, way) / norm(way) : norm(force);
}

// A load is judged by the greatest on any wall, but a moving wall's friction by itself. Heat may
// net to nothing, and without a stream so may the force. A half Maxwellian that brings the force F
// carries the power F (D + 4) sqrt(R T/2 pi), so each gives the other a least scale.
static void set_scales(const Averages *averages, Series *series) {
    const SolverOptions *options = averages->problem->options;
    double greatest[] = {[WATCHED_FORCE] = 0, [WATCHED_HEAT] = 0};
    Series *end = series + 2 * (size_t)options->boundary_count;
    for (Series *s = series; s < end; s++) {
        s->scale = fabs(series_mean(s->batches, (size_t)averages->clock->averaging.batch_count));
        greatest[s->kind] = greater(greatest[s->kind], s->scale);
    }
    double speed = (options->gas.internal_dof + 4) *
                   sqrt(averages->clock->scales.coldest_theta / (2 * M_PI)),
           power = greatest[WATCHED_FORCE] * speed;
    bool has_stream = norm(options->freestream.velocity) > 0;
    if (!has_stream)
        greatest[WATCHED_FORCE] = greater(power, greatest[WATCHED_HEAT]) / speed;
    // Where heat is what the case is about, only a little of the drag counts, and no static
    // pressure.
    double counted = !drives_heat(options) ? 1 : has_stream ? least_heat_scale : 0;
    greatest[WATCHED_HEAT] = greater(greatest[WATCHED_HEAT], counted * power);
    for (Series *s = series; s < end; s++)
        if (s->kind == WATCHED_HEAT || has_stream ||
            norm(options->boundaries[s->boundary].state.velocity) == 0)
            s->scale = greatest[s->kind];
}

// Two for each boundary, and then the density's. The result belongs to the caller.
static Series *watched_series(const Averages *averages) {
    const Averaging *averaging = &averages->clock->averaging;
    int count = averages->problem->options->boundary_count;
    WallTotals *totals = loads_by_batch(averages);
    Series *series = NEW(Series, 2 * (size_t)count + 1), *next = series;
    for (int w = 0; w < count; w++, next += 2) {
        next[0] = (Series){.kind = WATCHED_FORCE, .boundary = w};
        next[1] = (Series){.kind = WATCHED_HEAT, .boundary = w};
        for (int64_t b = 0; b < averaging->batch_count; b++) {
            next[0].batches[b] =
                watched_force(averages->problem->options, w, &totals[b * count + w]);
            next[1].batches[b] = totals[b * count + w].of[TOTAL_HEAT];
        }
    }
    free(totals);
    set_scales(averages, series);
    // Sound changes the density by u/c, so a slow flow's is judged more finely.
    *next = (Series){.kind = WATCHED_DENSITY,
                     .scale = lesser(1, sqrt(driving_speed_squared(averages->problem) /
                                             averages->clock->scales.coldest_theta))};
    for (int64_t b = 0; b < averaging->batch_count; b++)
        next->batches[b] = averaging->batch_log_density[b];
    return series;
}

Finding greatest_drift(const Averages *averages, double deviations, double allowed_of_loads,
                       double allowed_of_density) {
    Series *series = watched_series(averages);
    Finding drift = {0};
    for (int k = 0; k <= 2 * averages->problem->options->boundary_count; k++) {
        const Series *s = &series[k];
        double allowed = s->kind == WATCHED_DENSITY ? allowed_of_density : allowed_of_loads,
               change = series_drift(s->batches, (size_t)averages->clock->averaging.batch_count,
                                     deviations, allowed * s->scale);
        if (s->scale > 0 && fabs(change) > fabs(drift.value) * s->scale)
            drift = (Finding){s->kind, s->boundary, change / s->scale};
    }
    free(series);
    return drift;
}

Uncertainty greatest_uncertainty(const Averages *averages, double steps_ahead) {
    const Averaging *averaging = &averages->clock->averaging;
    size_t count = (size_t)averaging->batch_count;
    Series *series = watched_series(averages);
    Uncertainty greatest = {0};
    bool has_loads = false;
    for (int k = 0; k <= 2 * averages->problem->options->boundary_count; k++) {
        const Series *s = &series[k];
        if (s->scale == 0 || (s->kind == WATCHED_DENSITY && has_loads))
            continue;
        has_loads = true;
        double about_trend,
            rate = series_trend(s->batches, count, explained_deviations, &about_trend) /
                   (double)averaging->batch_steps;
        double noise = (confidence_factor * standard_error(s->batches, count) +
                        unseen_deviations * about_trend) /
                       s->scale,
               whole = noise + rate * steps_ahead / s->scale;
        if (!(whole <= greatest.worst.value))
            greatest = (Uncertainty){{s->kind, s->boundary, whole}, noise};
    }
    free(series);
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
