// Whether the cells at a wall resolve its boundary layer.
//
// A heat flux q that conducts through the distance d from the wall to the first centroid takes the
// drop q d / k in temperature, and a shear stress the drop tau d / mu in velocity. Over the drop
// that drives the layer, that is the fraction of the layer which lies within half a cell. It tends
// to 1 where the whole layer does, and there the mesh sets the load. Slip and the temperature jump
// are no part of it, so it is small on cells below a mean free path.
#include "audit/checks.h"
#include "audit/measure.h"
#include "solver/solver.h"

// docs/warnings.md gives the errors at these values.
static const double greatest_fraction = 0.25, greatest_forecast = 0.25;

// A load counts only beyond this many standard errors.
static const double deviations = 3;

// Speeds below this fraction of the thermal speed drive nothing.
static const double least_drive = 1e-6;

static bool has_layer(const Boundary *boundary) {
    return boundary_is_wall(boundary) && !boundary_is_mirror(boundary);
}

static double wall_distance(const Face *face) {
    return fabs(dot(face->from_left, face->normal));
}

// The greatest speed of the mean flow past a wall, or of the part of the wall's motion that varies;
// m/s.
static double speed_drive(const Solver *solver, int boundary) {
    const Grid *grid = &solver->domain.grid;
    Vec3 even = solver->options.boundaries[boundary].state.velocity;
    double speed = 0;
    for (LocalIndex i = 0; i < grid->owned; i++)
        speed = greater(speed, norm(subtract(mean_cell(solver, i).state.velocity, even)));
    for (const Face *face = NULL; (face = next_face_of(grid, boundary, face));)
        speed = greater(speed, norm(subtract(given_state(&solver->problem, face).velocity, even)));
    speed = team_max(solver->domain.team, speed);
    return speed < least_drive * sqrt(solver->clock.scales.coldest_theta) ? INFINITY : speed;
}

// Without an average, a load that particles carry has a noise that is not known.
static double beyond_noise(double load, double error, const MeanCell *cell) {
    if (isfinite(error))
        return greater(fabs(load) - deviations * error, 0);
    return cell->particle_ratio > 0 ? 0 : fabs(load);
}

enum { HEAT, SHEAR, LOADS };

// The fractions of one wall, weighted by its loads.
static void measure_wall(const Solver *solver, int boundary, Measure measures[LOADS]) {
    const Grid *grid = &solver->domain.grid;
    const Gas *gas = &solver->options.gas;
    double speed = speed_drive(solver, boundary);
    Tally tallies[LOADS] = {0};
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++) {
        const Face *face = wall_face(&solver->problem, w);
        if (face->right != boundary_code(boundary))
            continue;
        WallValues mean, error;
        wall_mean(&solver->averages, w, &mean, &error);
        MeanCell cell = mean_cell(solver, face->left);
        double wall_theta = span_wall_theta(&solver->averages, w, SPAN_MEAN),
               heat_scale = conduction_drive(gas, &solver->clock.scales, wall_theta);
        double heat = beyond_noise(mean.of[WALL_HEAT_FLUX], error.of[WALL_HEAT_FLUX], &cell),
               shear = beyond_noise(norm(shear_of(&mean)), norm(shear_of(&error)), &cell);
        // Particles fly freely to the wall, whatever the size of their cell.
        double distance = wall_distance(face) * (1 - cell.particle_ratio),
               viscosity = gas_viscosity(gas, greater(wall_theta, cell.state.theta));
        Vec3 place = face_center(grid, face);
        tally_add(&tallies[HEAT], heat * face->area, heat * distance / heat_scale, place);
        tally_add(&tallies[SHEAR], shear * face->area, shear * distance / (viscosity * speed),
                  place);
    }
    for (int k = 0; k < LOADS; k++)
        measures[k] = measure_of_team(solver->domain.team, &tallies[k]);
}

void check_wall_layer(const Solver *solver, Warnings *warnings) {
    for (int b = 0; b < solver->options.boundary_count; b++) {
        if (!has_layer(&solver->options.boundaries[b]))
            continue;
        Measure measures[LOADS];
        measure_wall(solver, b, measures);
        const Measure *worse = &measures[measures[HEAT].mean > measures[SHEAR].mean ? HEAT : SHEAR];
        if (worse->mean > greatest_fraction)
            warnings_add(warnings, "wall_layer",
                         "The boundary layer on '%s' is not resolved: %.0f%% of it lies within "
                         "half of the first cell, and most at %s. Heat flux and shear depend on "
                         "the mesh, whatever their error bars say. Make the first cells at least "
                         "%.0f times thinner, in layers of quadrilaterals or prisms.",
                         solver->options.boundaries[b].name, 100 * lesser(worse->mean, 1),
                         place_name(solver, worse->peak.place).text,
                         ceil(3 * worse->mean / greatest_fraction));
    }
}

// The layer at a nose is about sqrt(mu_0 L / (rho U)) / 2 thick, with mu_0 at the total temperature
// and the free stream's mass flux. The body's length in place of the nose's radius errs on the
// thick side.
void forecast_wall_layer(const Solver *solver, Warnings *warnings) {
    const SolverOptions *options = &solver->options;
    const Grid *grid = &solver->domain.grid;
    if (!has_coefficients(options))
        return;
    Primitive stream = options->freestream;
    double speed = norm(stream.velocity),
           total_theta = stream.theta + square(speed) / (perfect_gas(options).internal_dof + 5),
           thickness = sqrt(gas_viscosity(&options->gas, total_theta) * body_size(solver) /
                            (stream.density * speed)) /
                       2;
    for (int b = 0; b < options->boundary_count; b++) {
        if (!has_layer(&options->boundaries[b]))
            continue;
        Tally tally = {0};
        for (const Face *face = NULL; (face = next_face_of(grid, b, face));) {
            // Along a wall that the stream only grazes, the layer is ten times as thick.
            double facing = greater(dot(face->normal, stream.velocity) / speed, 0);
            tally_add(&tally, face->area * (0.01 + square(facing)),
                      wall_distance(face) * greater(facing, 0.1) / thickness,
                      face_center(grid, face));
        }
        Measure m = measure_of_team(solver->domain.team, &tally);
        if (m.mean > greatest_forecast)
            warnings_add(warnings, "wall_layer",
                         "The boundary layer on '%s' will be about %.2g m thick, which its first "
                         "cells cannot resolve, least of all at %s. Heat flux and shear will "
                         "depend on the mesh. Make the first cells thinner than %.1g m, in layers "
                         "of quadrilaterals or prisms.",
                         options->boundaries[b].name, thickness,
                         place_name(solver, m.peak.place).text, thickness / 10);
    }
}
