// A far field sends in the Maxwellian of its state. That is right only if the gas beside it is in
// that state, or if what differs would not have collided with it.
#include "audit/checks.h"
#include "audit/measure.h"
#include "solver/solver.h"

// Of the stream's speed, or of a reservoir's pressure.
static const double greatest_disturbance = 0.05;

// Of the body's frontal area. Less is the corner where a wall starts at the boundary.
static const double greatest_disturbed_area = 0.1;

// A far field at rest is meant as a vacuum if the gas beside it has this many times its pressure.
static const double vacuum_ratio = 10;

// Under 1% of a Maxwellian moves one way faster than this many times the speed of sound.
static const double signal_sounds = 2;

static const double deviations = 4;

static bool is_free_stream(const SolverOptions *options, Primitive s) {
    return has_coefficients(options) && is_freestream(options, s);
}

// A wall along the stream counts with a twentieth of its area, for its boundary layer.
static double frontal_area(const Solver *solver, Vec3 direction) {
    Tally tally = {0};
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++) {
        const Face *face = wall_face(&solver->problem, w);
        tally_add(&tally, face->area * greater(dot(face->normal, direction), 0.05), 0, (Vec3){0});
    }
    return measure_of_team(solver->domain.team, &tally).weight;
}

// The chance that a molecule collides within the body's size.
static double collision_chance(const Solver *solver, Primitive s) {
    return -expm1(-body_size(solver) / path_of(&solver->options.gas, s));
}

// Downstream of the body's end, a supersonic stream's disturbance cannot reach it.
static double farthest_influence(const Solver *solver, Primitive stream, Vec3 direction) {
    const Grid *grid = &solver->domain.grid;
    Gas gas = perfect_gas(&solver->options);
    if (norm(stream.velocity) < sound_speed(&gas, stream.theta))
        return INFINITY;
    double farthest = -INFINITY;
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++)
        farthest =
            greater(farthest, dot(face_center(grid, wall_face(&solver->problem, w)), direction));
    return team_max(solver->domain.team, farthest);
}

// Whether signals from gas in this state can reach the sphere about the walls. Those of supersonic
// gas stay within its Mach cone, which is widened for the molecules that outrun sound.
static bool can_reach(const Solver *solver, Vec3 place, Primitive s, Box walls) {
    Gas gas = perfect_gas(&solver->options);
    double signal = signal_sounds * sound_speed(&gas, s.theta), speed = norm(s.velocity);
    Vec3 way = subtract(scale(0.5, add(walls.low, walls.high)), place);
    double distance = norm(way), radius = box_diagonal(walls) / 2;
    if (speed <= signal || distance <= radius)
        return true;
    double angle = acos(clamp(dot(way, s.velocity) / (distance * speed), -1, 1));
    return angle < asin(signal / speed) + asin(radius / distance);
}

static void check_stream(const Solver *solver, int boundary, Warnings *warnings) {
    const Grid *grid = &solver->domain.grid;
    Primitive stream = solver->options.freestream;
    double speed = norm(stream.velocity), chance = collision_chance(solver, stream);
    Vec3 direction = scale(1 / speed, stream.velocity);
    double farthest = farthest_influence(solver, stream, direction);
    Box walls = boundary_box(&solver->problem, ALL_WALLS);
    Tally tally = {0};
    for (const Face *face = NULL; (face = next_face_of(grid, boundary, face));) {
        MeanCell cell = mean_cell(solver, face->left);
        Vec3 place = face_center(grid, face);
        double change = (norm(subtract(cell.state.velocity, stream.velocity)) -
                         deviations * cell.noise * sqrt(cell.state.theta)) /
                        speed;
        if (chance * change > greatest_disturbance && dot(place, direction) < farthest &&
            can_reach(solver, place, cell.state, walls))
            tally_add(&tally, -face->area * dot(face->normal, direction), change, place);
    }
    Measure m = measure_of_team(solver->domain.team, &tally);
    double area = frontal_area(solver, direction);
    if (area > 0 && m.weight > greatest_disturbed_area * area)
        warnings_add(warnings, "far_field",
                     "The body's disturbance reaches '%s' where the stream enters: at %s the "
                     "velocity is %.0f%% off the free stream's. The loads depend on where that "
                     "boundary is. Move it farther from the body.",
                     solver->options.boundaries[boundary].name,
                     place_name(solver, m.peak.place).text, 100 * m.peak.value);
}

static void check_reservoir(const Solver *solver, int boundary, Warnings *warnings) {
    const Grid *grid = &solver->domain.grid;
    Primitive given = solver->options.boundaries[boundary].state;
    double pressure = given.density * given.theta;
    Tally ratios = {0}, noises = {0};
    for (const Face *face = NULL; (face = next_face_of(grid, boundary, face));) {
        MeanCell cell = mean_cell(solver, face->left);
        tally_add(&ratios, face->area, cell.state.density * cell.state.theta / pressure,
                  face_center(grid, face));
        tally_add(&noises, face->area, cell.noise, (Vec3){0});
    }
    Measure ratio = measure_of_team(solver->domain.team, &ratios);
    double noise = measure_of_team(solver->domain.team, &noises).mean,
           change = collision_chance(solver, given) * (fabs(ratio.mean - 1) - deviations * noise);
    if (ratio.weight > 0 && ratio.mean < vacuum_ratio && change > greatest_disturbance)
        warnings_add(warnings, "far_field",
                     "The gas at '%s', as at %s, has %.4g Pa and not the %.4g Pa that are stated. "
                     "A far field at rest does not hold its pressure where gas flows through it. "
                     "Make it a reservoir or a pressure_outlet.",
                     solver->options.boundaries[boundary].name,
                     place_name(solver, ratio.peak.place).text, ratio.mean * pressure, pressure);
}

void check_far_fields(const Solver *solver, Warnings *warnings) {
    const SolverOptions *options = &solver->options;
    for (int b = 0; b < options->boundary_count; b++) {
        const Boundary *boundary = &options->boundaries[b];
        if (!boundary_has_type(boundary, "farfield"))
            continue;
        if (is_free_stream(options, boundary->state))
            check_stream(solver, b, warnings);
        else if (norm(boundary->state.velocity) == 0)
            check_reservoir(solver, b, warnings);
    }
}
