#include "solver/loads/totals.h"

#include "base/statistics.h"
#include "solver/loads/wall_loads.h"

// Wind axes: drag is along the stream, lift across it in the plane of x and up, and side force
// across both. With the stream along +x, nose up is a turn about up x (1, 0, 0).
static void find_coefficients(const SolverOptions *options, Totals *totals) {
    const Reference *reference = &options->reference;
    const Vec3 aft = {1, 0, 0};
    Vec3 stream = options->freestream.velocity, downstream = scale(1 / norm(stream), stream),
         up = up_axis(reference), force = total_force(totals),
         moment = {totals->of[TOTAL_MOMENT_X], totals->of[TOTAL_MOMENT_Y],
                   totals->of[TOTAL_MOMENT_Z]},
         upward = cross(cross(aft, up), downstream);
    upward = norm(upward) > 1e-9 ? scale(1 / norm(upward), upward) : up;
    Vec3 sideways = scale(dot(cross(aft, up), side_axis(reference)), cross(downstream, upward));
    double unit = dynamic_pressure(options) * reference->area;
    totals->of[TOTAL_DRAG] = dot(force, downstream) / unit;
    totals->of[TOTAL_LIFT] = dot(force, upward) / unit;
    totals->of[TOTAL_SIDE] = dot(force, sideways) / unit;
    totals->of[TOTAL_PITCH] = dot(moment, cross(up, aft)) / (unit * reference->length);
}

// What acts on a whole face.
static Totals face_totals(const Problem *problem, const Face *face, Vec3 force, double power) {
    Vec3 place = face_center(problem->grid, face), torque = {0};
    if (problem->grid->axisymmetric) { // a ring's forces across the axis cancel
        torque.x = place.y * force.z;
        place.y = force.y = force.z = 0;
    }
    Vec3 moment =
        add(torque, cross(subtract(place, problem->options->reference.moment_center), force));
    return (Totals){
        {force.x, force.y, force.z, power, [TOTAL_MOMENT_X] = moment.x, moment.y, moment.z}};
}

static Totals wall_totals(const Averages *averages, LocalIndex wall, int span) {
    const Face *face = wall_face(averages->problem, wall);
    Load load = load_scale(face->area, span_load(averages, wall, span));
    Totals totals = face_totals(averages->problem, face, load.traction, load.heat);
    Vec3 motion = face_surface(averages->problem, face).velocity;
    totals.of[TOTAL_FRICTION] = norm(motion) > 0 ? dot(load.traction, motion) / norm(motion) : 0;
    totals.of[TOTAL_WARMTH] = face->area * span_wall_theta(averages, wall, span);
    return totals;
}

static Totals opening_totals(const Averages *averages, LocalIndex opening, int span) {
    const Face *face = open_face(averages->problem, opening);
    Conserved flow;
    record_read(RECORD_OF(averages->openings[opening].flux), averages->clock, span, &flow);
    flow = conserved_scale(face->area, flow);
    Totals totals = face_totals(averages->problem, face, flow.momentum, flow.energy);
    totals.of[TOTAL_MASS_FLOW] = flow.mass;
    return totals;
}

static void add_face(ExactSum *sums, const Face *face, Totals terms) {
    for (size_t t = 0; t < TOTAL_COUNT; t++)
        if (terms.of[t] != 0)
            exact_sum_add(&sums[(size_t)boundary_of(face->right) * TOTAL_COUNT + t], terms.of[t]);
}

static void integrate(const Averages *averages, int span, Totals *totals) {
    const Problem *problem = averages->problem;
    size_t count = (size_t)problem->options->boundary_count;
    ExactSum *sums = NEW(ExactSum, count * TOTAL_COUNT);
    for (LocalIndex w = 0; w < problem->wall_count; w++)
        add_face(sums, wall_face(problem, w), wall_totals(averages, w, span));
    for (LocalIndex o = 0; o < problem->open_count; o++)
        add_face(sums, open_face(problem, o), opening_totals(averages, o, span));
    double *values = NEW(double, count *TOTAL_COUNT);
    team_total(problem->team, sums, count * TOTAL_COUNT, values);
    for (size_t b = 0; b < count; b++) {
        bool known =
            !boundary_is_open(&problem->options->boundaries[b]) || is_booked(averages, span);
        for (size_t t = 0; t < TOTAL_COUNT; t++)
            totals[b].of[t] = known ? values[b * TOTAL_COUNT + t] : NAN;
        find_coefficients(problem->options, &totals[b]);
    }
    free(values);
    free(sums);
}

Totals *totals_by_batch(const Averages *averages) {
    size_t count = (size_t)averages->problem->options->boundary_count;
    Totals *batches = NEW(Totals, count * MAX_BATCHES);
    for (int b = 0; b < averages->clock->averaging.batch_count; b++)
        integrate(averages, b, batches + (size_t)b * count);
    return batches;
}

double through_flow(const Averages *averages, const Totals *batches, int boundary, double *series) {
    size_t count = (size_t)averages->clock->averaging.batch_count;
    double losses[MAX_BATCHES] = {0};
    for (size_t b = 0; b < count; b++, batches += averages->problem->options->boundary_count) {
        series[b] = batches[boundary].of[TOTAL_MASS_FLOW];
        for (int other = 0; other < averages->problem->options->boundary_count; other++)
            losses[b] += batches[other].of[TOTAL_MASS_FLOW];
    }
    return fabs(series_remove(series, losses, count)) * storage_error(losses, count);
}

void totals_mean(const Averages *averages, Totals *means, Totals *errors) {
    size_t count = (size_t)averages->problem->options->boundary_count;
    integrate(averages, SPAN_MEAN, means);
    Totals *batches = totals_by_batch(averages);
    for (size_t boundary = 0; boundary < count; boundary++) {
        double series[MAX_BATCHES];
        for (int t = 0; t < TOTAL_COUNT; t++) {
            for (int b = 0; b < averages->clock->averaging.batch_count; b++)
                series[b] = batches[(size_t)b * count + boundary].of[t];
            errors[boundary].of[t] = error_of_mean(averages, series);
        }
        double stored = through_flow(averages, batches, (int)boundary, series);
        errors[boundary].of[TOTAL_MASS_FLOW] = hypot(error_of_mean(averages, series), stored);
    }
    free(batches);
}

void totals_take_interval(Averages *averages, Totals *totals) {
    integrate(averages, SPAN_INTERVAL, totals);
    clear_interval(averages);
}
