#include "solver/loads/series.h"

#include "base/statistics.h"
#include "solver/limits.h"
#include "solver/loads/wall_loads.h"

const char *watched_name(WatchedKind kind) {
    static const char *const names[] = {[WATCHED_FORCE] = "force on",
                                        [WATCHED_FRICTION] = "force on",
                                        [WATCHED_HEAT] = "heat on",
                                        [WATCHED_TEMPERATURE] = "temperature of",
                                        [WATCHED_MASS_FLOW] = "mass flow through",
                                        [WATCHED_BALANCE] = "balance of mass",
                                        [WATCHED_DENSITY] = "density"};
    return names[kind];
}

// Whether the case is about heat: its stream is supersonic, or it gives unlike temperatures.
static bool drives_heat(const SolverOptions *options) {
    Primitive stream = options->freestream;
    double least = INFINITY, greatest = 0;
    for (int b = 0; b < options->boundary_count; b++) {
        const Boundary *boundary = &options->boundaries[b];
        if (boundary->temperature.at || wall_radiates(boundary))
            return true;
        double theta = boundary->state.theta;
        least = theta > 0 ? lesser(least, theta) : least;
        greatest = greater(greatest, theta);
    }
    return greatest > least || norm(stream.velocity) > sound_speed(&options->gas, stream.theta);
}

double watched_value(const SolverOptions *options, const Watched *series, const Totals *totals) {
    const Totals *own = &totals[series->boundary];
    Vec3 stream = options->freestream.velocity;
    double net = 0;
    switch (series->kind) {
    case WATCHED_FORCE:
        return has_coefficients(options) ? dot(total_force(own), stream) / norm(stream)
                                         : norm(total_force(own));
    case WATCHED_FRICTION:
        return own->of[TOTAL_FRICTION];
    case WATCHED_HEAT:
        return own->of[TOTAL_HEAT];
    case WATCHED_TEMPERATURE:
        return own->of[TOTAL_WARMTH];
    case WATCHED_MASS_FLOW:
        return own->of[TOTAL_MASS_FLOW];
    default:
        for (int b = 0; b < options->boundary_count; b++)
            net += totals[b].of[TOTAL_MASS_FLOW];
        return net;
    }
}

static void add_series(const Averages *averages, const Totals *totals, WatchedKind kind,
                       int boundary, WatchList *list) {
    const SolverOptions *options = averages->problem->options;
    int64_t count = averages->clock->averaging.batch_count;
    Watched series = {.kind = kind, .boundary = boundary};
    for (int64_t b = 0; b < count; b++)
        series.batches[b] = watched_value(options, &series, totals + b * options->boundary_count);
    if (kind == WATCHED_MASS_FLOW)
        series.stored_error = through_flow(averages, totals, boundary, series.batches);
    series.scale = fabs(series_mean(series.batches, (size_t)count));
    PUSH(*list, series);
}

static double greatest_scale(const WatchList *list, WatchedKind kind) {
    double greatest = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind == kind)
            greatest = greater(greatest, list->items[i].scale);
    return greatest;
}

static void set_scale(WatchList *list, WatchedKind kind, double scale) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind == kind)
            list->items[i].scale = scale;
}

// A load is judged by the greatest on any wall, but a moving wall's friction by itself. Heat may
// net to nothing, and without a stream so may the force. A half Maxwellian that brings the force F
// carries the power F (D + 4) sqrt(R T/2 pi), so each gives the other a least scale.
static void scale_loads(const Averages *averages, WatchList *list) {
    const SolverOptions *options = averages->problem->options;
    double force =
               greater(greatest_scale(list, WATCHED_FORCE), greatest_scale(list, WATCHED_FRICTION)),
           heat = greatest_scale(list, WATCHED_HEAT),
           speed = (options->gas.internal_dof + 4) *
                   sqrt(averages->clock->scales.coldest_theta / (2 * M_PI)),
           power = force * speed;
    bool has_stream = has_coefficients(options);
    set_scale(list, WATCHED_FORCE, has_stream ? force : greater(power, heat) / speed);
    // Where heat is what the case is about, only a little of the drag counts, and no static
    // pressure.
    double counted = !drives_heat(options) ? 1 : has_stream ? least_heat_scale : 0;
    set_scale(list, WATCHED_HEAT, greater(heat, counted * power));
}

// Mass flows are judged by the greatest. With one opening, or nothing to drive the gas, they net to
// nothing, and are judged by what the vessels effuse.
static void scale_flows(const Averages *averages, WatchList *list) {
    const SolverOptions *options = averages->problem->options;
    double effused = 0;
    for (const Boundary *b = options->boundaries; b < options->boundaries + options->boundary_count;
         b++)
        if (boundary_joins_vessel(b))
            effused = greater(effused, b->area * effusion_flux(b->state));
    bool flows = count_boundaries(options, boundary_is_open) > 1 &&
                 driving_speed_squared(averages->problem) >
                     least_drive_squared * averages->clock->scales.coldest_theta;
    double scale = greater(greatest_scale(list, WATCHED_MASS_FLOW),
                           flows ? least_flow_scale * effused : effused);
    set_scale(list, WATCHED_MASS_FLOW, scale);
    set_scale(list, WATCHED_BALANCE, scale);
}

WatchList watched_series(const Averages *averages) {
    const SolverOptions *options = averages->problem->options;
    const Averaging *averaging = &averages->clock->averaging;
    Totals *totals = totals_by_batch(averages);
    WatchList list = {0};
    bool has_stream = has_coefficients(options);
    for (int b = 0; b < options->boundary_count; b++) {
        const Boundary *boundary = &options->boundaries[b];
        if (boundary_is_wall(boundary)) {
            bool moves = totals[b].of[TOTAL_FRICTION] != 0;
            add_series(averages, totals, moves && !has_stream ? WATCHED_FRICTION : WATCHED_FORCE, b,
                       &list);
            add_series(averages, totals,
                       boundary->thermal == THERMAL_ADIABATIC ? WATCHED_TEMPERATURE : WATCHED_HEAT,
                       b, &list);
        } else if (boundary->kind->feeds || (boundary_joins_vessel(boundary) && !has_stream)) {
            add_series(averages, totals, WATCHED_MASS_FLOW, b, &list);
        }
    }
    if (count_boundaries(options, boundary_joins_vessel) > 0 && !has_stream)
        add_series(averages, totals, WATCHED_BALANCE, 0, &list);
    free(totals);
    scale_loads(averages, &list);
    scale_flows(averages, &list);
    // Sound changes the density by u/c, so a slow flow's is judged more finely.
    Watched density = {.kind = WATCHED_DENSITY,
                       .scale = lesser(1, sqrt(driving_speed_squared(averages->problem) /
                                               averages->clock->scales.coldest_theta))};
    for (int64_t b = 0; b < averaging->batch_count; b++)
        density.batches[b] = averaging->batch_log_density[b];
    PUSH(list, density);
    return list;
}
