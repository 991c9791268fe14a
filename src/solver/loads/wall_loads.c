#include "solver/loads/wall_loads.h"

#include "base/statistics.h"

bool has_coefficients(const SolverOptions *options) {
    return options->has_freestream && norm(options->freestream.velocity) > 0;
}

static double dynamic_pressure(const SolverOptions *options) {
    Primitive s = options->freestream;
    return has_coefficients(options) ? s.density * dot(s.velocity, s.velocity) / 2 : NAN;
}

static const Face *wall_face(const Averages *averages, LocalIndex wall) {
    return &averages->problem->grid->faces[averages->problem->wall_faces[wall]];
}

WallValues wall_values(const Averages *averages, LocalIndex wall, Load load) {
    Primitive stream = averages->problem->options->freestream;
    Vec3 normal = wall_face(averages, wall)->normal, shear = tangential(load.traction, normal);
    double pressure = dot(load.traction, normal),
           dynamic = dynamic_pressure(averages->problem->options);
    return (WallValues){{pressure, shear.x, shear.y, shear.z, load.heat,
                         (pressure - stream.density * stream.theta) / dynamic,
                         norm(shear) / dynamic, load.heat / (dynamic * norm(stream.velocity))}};
}

Load recent_load(const Averages *averages, LocalIndex wall) {
    if (averages->clock->step > 0)
        return averages->walls[wall].recent;
    const Face *face = wall_face(averages, wall);
    Primitive s = averages->cells[face->left].state;
    return (Load){scale(s.density * s.theta, face->normal), 0};
}

Window recent_window(const Averages *averages) {
    double steps = recent_steps(averages->problem->options, averages->clock->step);
    if (averages->clock->step == 0)
        return (Window){WINDOW_INITIAL, 0, 0};
    return averages->problem->options->local_stepping
               ? (Window){WINDOW_MOVING, steps, steps}
               : (Window){WINDOW_LAST_STEP, steps, averages->clock->dt};
}

Window mean_window(const Averages *averages) {
    const Averaging *averaging = &averages->clock->averaging;
    return averaging->steps ? (Window){WINDOW_AVERAGE, (double)averaging->steps, averaging->weight}
                            : recent_window(averages);
}

static Load mean_load(const Averages *averages, LocalIndex wall) {
    const Averaging *averaging = &averages->clock->averaging;
    return averaging->steps ? load_scale(1 / averaging->weight, averages->walls[wall].sum)
                            : recent_load(averages, wall);
}

static Load batch_load(const Averages *averages, LocalIndex wall, int batch) {
    const double *weights = averages->clock->averaging.batch_weights;
    const Load *sums = averages->walls[wall].batches;
    if (batch == 0)
        return load_scale(1 / weights[0], sums[0]);
    return load_scale(1 / (weights[batch] - weights[batch - 1]),
                      load_add(sums[batch], -1, sums[batch - 1]));
}

// The batches leave out the last steps, which the mean includes.
static double error_of_mean(const Averaging *averaging, const double *batches) {
    double covered =
        (double)(averaging->batch_count * averaging->batch_steps) / (double)averaging->steps;
    return standard_error(batches, (size_t)averaging->batch_count) * sqrt(covered);
}

void wall_mean(const Averages *averages, LocalIndex wall, WallValues *mean, WallValues *error) {
    const Averaging *averaging = &averages->clock->averaging;
    *mean = wall_values(averages, wall, mean_load(averages, wall));
    Vec3 shear = {mean->of[WALL_SHEAR_X], mean->of[WALL_SHEAR_Y], mean->of[WALL_SHEAR_Z]};
    double batches[WALL_VALUE_COUNT][MAX_BATCHES];
    for (int b = 0; b < averaging->batch_count; b++) {
        Load load = batch_load(averages, wall, b);
        WallValues values = wall_values(averages, wall, load);
        if (norm(shear) > 0) // only the part along the mean shear moves its magnitude
            values.of[WALL_CF] = dot(load.traction, shear) /
                                 (norm(shear) * dynamic_pressure(averages->problem->options));
        for (int v = 0; v < WALL_VALUE_COUNT; v++)
            batches[v][b] = values.of[v];
    }
    for (int v = 0; v < WALL_VALUE_COUNT; v++)
        error->of[v] = error_of_mean(averaging, batches[v]);
}

enum { SUM_X, SUM_Y, SUM_Z, SUM_HEAT, SUM_MOMENT, SUMS };

static WallTotals to_totals(const SolverOptions *options, const double sums[SUMS]) {
    Vec3 force = {sums[SUM_X], sums[SUM_Y], sums[SUM_Z]}, stream = options->freestream.velocity;
    Vec3 downstream = scale(1 / norm(stream), stream), upward = cross((Vec3){0, 0, 1}, downstream);
    double unit = dynamic_pressure(options) * options->reference.area;
    // With the stream along +x and y up, nose up is a turn about -z.
    return (WallTotals){{force.x, force.y, force.z, sums[SUM_HEAT], dot(force, downstream) / unit,
                         dot(force, upward) / (norm(upward) * unit),
                         (0 - sums[SUM_MOMENT]) / (unit * options->reference.length)}};
}

// Integrates a load for each wall face over the boundaries.
static void integrate(const Averages *averages, const Load *loads, WallTotals *totals) {
    const Grid *grid = averages->problem->grid;
    size_t count = (size_t)averages->problem->options->boundary_count;
    ExactSum *sums = NEW(ExactSum, count * SUMS);
    for (LocalIndex w = 0; w < averages->problem->wall_count; w++) {
        const Face *face = wall_face(averages, w);
        Load load = load_scale(face->area, loads[w]);
        Vec3 arm =
            subtract(face_center(grid, face), averages->problem->options->reference.moment_center);
        if (grid->axisymmetric) { // a ring's forces across the axis cancel
            load.traction.y = load.traction.z = 0;
            arm.y = -averages->problem->options->reference.moment_center.y;
        }
        const double terms[SUMS] = {load.traction.x, load.traction.y, load.traction.z, load.heat,
                                    cross(arm, load.traction).z};
        for (size_t k = 0; k < SUMS; k++)
            exact_sum_add(&sums[(size_t)boundary_of(face->right) * SUMS + k], terms[k]);
    }
    double *values = NEW(double, count *SUMS);
    team_total(averages->problem->team, sums, count * SUMS, values);
    for (size_t b = 0; b < count; b++)
        totals[b] = to_totals(averages->problem->options, values + b * SUMS);
    free(values);
    free(sums);
}

WallTotals *loads_by_batch(const Averages *averages) {
    size_t count = (size_t)averages->problem->options->boundary_count;
    Load *loads = NEW(Load, (size_t)averages->problem->wall_count);
    WallTotals *batches = NEW(WallTotals, count * MAX_BATCHES);
    for (int b = 0; b < averages->clock->averaging.batch_count; b++) {
        for (LocalIndex w = 0; w < averages->problem->wall_count; w++)
            loads[w] = batch_load(averages, w, b);
        integrate(averages, loads, batches + (size_t)b * count);
    }
    free(loads);
    return batches;
}

void loads_mean(const Averages *averages, WallTotals *means, WallTotals *errors) {
    const Averaging *averaging = &averages->clock->averaging;
    size_t count = (size_t)averages->problem->options->boundary_count;
    Load *loads = NEW(Load, (size_t)averages->problem->wall_count);
    for (LocalIndex w = 0; w < averages->problem->wall_count; w++)
        loads[w] = mean_load(averages, w);
    integrate(averages, loads, means);
    WallTotals *batches = loads_by_batch(averages);
    for (size_t boundary = 0; boundary < count; boundary++) {
        for (int t = 0; t < TOTAL_COUNT; t++) {
            double series[MAX_BATCHES];
            for (int b = 0; b < averaging->batch_count; b++)
                series[b] = batches[(size_t)b * count + boundary].of[t];
            errors[boundary].of[t] = error_of_mean(averaging, series);
        }
    }
    free(batches);
    free(loads);
}

void loads_take_interval(Averages *averages, WallTotals *totals) {
    Load *loads = NEW(Load, (size_t)averages->problem->wall_count);
    for (LocalIndex w = 0; w < averages->problem->wall_count; w++) {
        loads[w] = load_scale(1 / averages->clock->interval_weight, averages->walls[w].interval);
        averages->walls[w].interval = (Load){0};
    }
    averages->clock->interval_weight = 0;
    integrate(averages, loads, totals);
    free(loads);
}
