#include "adapt/course.h"

#include "adapt/limits.h"

void course_begin(Course *course, int boundary_count, int dimension) {
    if (course->adapts && course->budget == 0)
        course->budget = dimension == 2 ? usual_budget_2d : usual_budget_3d;
    course->loads = NEW(EarlierLoads, (size_t)boundary_count);
    PUSH(course->stages, (Stage){.fineness = 1, .change = NAN, .transfer = NAN});
}

bool course_has_room(const Course *course, double cells) {
    return cells <= square(least_refinement) * course->budget;
}

void course_release(Course *course) {
    free(course->stages.items);
    free(course->loads);
    *course = (Course){0};
}

Schedule course_schedule(const Course *course, Schedule schedule) {
    if (course->adapts && course->basis == BASIS_SCOUTING)
        schedule.tolerance *= scouting_tolerances;
    return schedule;
}

bool course_stage_is_done(const Course *course, const Schedule *schedule, const Solver *solver) {
    Schedule own = course_schedule(course, *schedule);
    return schedule_converged(&own, &solver->averages) ||
           (course->adapts && course->basis == BASIS_SCOUTING &&
            solver->clock.step - solver->options.transient_start >= longest_scouting);
}

// With errors as h^p, those that are left after refining by r are 1/(r^p - 1) of the change.
static double error_per_change(const Course *course) {
    const Stage *stage = present_stage(course);
    return 1 /
           (pow(greater(stage->fineness / stage[-1].fineness, least_refinement), assumed_order) -
            1);
}

Finding course_change(const Course *course, const Solver *solver) {
    if (course->basis != BASIS_COARSER || !course_knows_error(course, solver))
        return (Finding){.value =
                             course->basis == BASIS_INHERITED ? course->inherited_change : NAN};
    size_t count = (size_t)solver->options.boundary_count;
    Totals *earlier = NEW(Totals, count);
    for (size_t b = 0; b < count; b++)
        earlier[b] = course->loads[b].mean;
    Finding change = change_since(&solver->averages, earlier);
    free(earlier);
    // A short step shows less of the error than a whole one would have.
    change.value *= greater(error_per_change(course) * (pow(refinement, assumed_order) - 1), 1);
    return change;
}

double course_refinement(const Course *course, const Solver *solver, double tolerance) {
    if (!course->adapts || course_change(course, solver).value <= tolerance)
        return 0;
    double room = pow(course->budget / (double)domain_cells(&solver->domain),
                      1.0 / solver->domain.grid.dimension);
    if (course->basis == BASIS_SCOUTING) // the layers have yet to be fitted, and then compared
        return clamp(room / refinement, 1, refinement);
    return room < least_refinement ? 0 : lesser(room, refinement);
}

void course_close_stage(Course *course, const Solver *solver) {
    size_t count = (size_t)solver->options.boundary_count;
    Totals *means = NEW(Totals, 2 * count), *noises = means + count;
    present_stage(course)->change = course_change(course, solver).value;
    totals_mean(&solver->averages, means, noises);
    for (size_t b = 0; b < count; b++)
        course->loads[b] = (EarlierLoads){means[b], noises[b]};
    course->basis = course->basis == BASIS_SCOUTING ? BASIS_NONE : BASIS_COARSER;
    free(means);
}

// What a relative error is a fraction of. A component that is small by symmetry has the error of
// the whole force, and a moment that of the force at a tenth of the body's size.
static double magnitude(const Solver *solver, const Totals *totals, Total total) {
    const double *of = totals->of;
    double force = norm(total_force(totals)), arm = solver->clock.scales.flow_size / 10,
           coefficient = norm((Vec3){of[TOTAL_DRAG], of[TOTAL_LIFT], of[TOTAL_SIDE]});
    if (total <= TOTAL_FORCE_Z)
        return force;
    if (total == TOTAL_PITCH)
        return fabs(of[total]) + coefficient * arm / solver->options.reference.length;
    if (total >= TOTAL_MOMENT_X && total <= TOTAL_MOMENT_Z)
        return fabs(of[total]) + force * arm;
    return total >= TOTAL_DRAG && total <= TOTAL_SIDE ? coefficient : fabs(of[total]);
}

// The noise of the change may hide as much again, so it is added. One load may by chance not change
// at all, so none is taken to be much better known than the worst.
void course_errors(const Course *course, const Solver *solver, Totals *errors) {
    size_t count = (size_t)solver->options.boundary_count;
    Totals *means = NEW(Totals, 2 * count), *noises = means + count;
    totals_mean(&solver->averages, means, noises);
    double worst = course_change(course, solver).value;
    for (size_t b = 0; b < count; b++)
        for (Total t = 0; t < TOTAL_COUNT; t++) {
            double *error = &errors[b].of[t];
            *error = worst * magnitude(solver, &means[b], t);
            if (course->basis == BASIS_COARSER && !isnan(*error))
                *error = greater(least_part_of_worst * *error,
                                 error_per_change(course) *
                                     (fabs(means[b].of[t] - course->loads[b].mean.of[t]) +
                                      hypot(noises[b].of[t], course->loads[b].noise.of[t])));
        }
    free(means);
}

static bool are_near(double a, double b) {
    return a <= inherited_factor * b && b <= inherited_factor * a;
}

bool study_holds(Primitive studied, Primitive stream) {
    return are_near(studied.density, stream.density) && are_near(studied.theta, stream.theta) &&
           are_near(norm(studied.velocity), norm(stream.velocity)) &&
           dot(studied.velocity, stream.velocity) >=
               cos(inherited_turn) * norm(studied.velocity) * norm(stream.velocity);
}
