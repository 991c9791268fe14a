// Symmetry planes, outflows and outlets, where they are asked for what they cannot do.
#include "audit/checks.h"
#include "audit/measure.h"
#include "solver/solver.h"

// The sine of 0.1 degrees: more than the rounding of a mesh's coordinates gives.
static const double greatest_incidence = 1.75e-3;

// Boundary layers and wakes cross most exits, and are subsonic.
static const double greatest_subsonic_area = 0.5;

// Of the mass that leaves an outlet, what may enter it; and of the temperature beside it, by how
// much that gas may differ unless the case gives its temperature.
static const double greatest_backflow = 0.05, greatest_temperature_gap = 0.02;

static const char outflow_cure[] = "An outflow holds no pressure and is no vacuum: it lets gas "
                                   "back in. Make it a pressure_outlet, "
                                   "a vacuum, or a farfield with the state outside.";

void check_mirrors(const Solver *solver, Warnings *warnings) {
    const SolverOptions *options = &solver->options;
    const Grid *grid = &solver->domain.grid;
    Vec3 stream = options->freestream.velocity;
    for (int b = 0; b < options->boundary_count && has_coefficients(options); b++) {
        if (options->boundaries[b].kind->role != BOUNDARY_SYMMETRY)
            continue;
        Tally tally = {0};
        for (const Face *face = NULL; (face = next_face_of(grid, b, face));)
            tally_add(&tally, face->area, fabs(dot(face->normal, stream)) / norm(stream),
                      face_center(grid, face));
        Peak sine = measure_of_team(solver->domain.team, &tally).peak;
        if (sine.value > greatest_incidence)
            warnings_add(warnings, "stream_through_mirror",
                         "The free stream meets the symmetry plane '%s' at %.3g degrees, at %s, so "
                         "the plane turns it as a wall would. Mesh the whole body, or turn the "
                         "stream within the plane: angle_of_attack turns it toward reference.up. "
                         "If a wall without friction is meant, give it "
                         "{type: wall, accommodation: 0}.",
                         options->boundaries[b].name, asin(lesser(sine.value, 1)) * 180 / M_PI,
                         place_name(solver, sine.place).text);
    }
}

static double mach_number(const SolverOptions *options, Primitive s) {
    Gas gas = perfect_gas(options);
    return norm(s.velocity) / sound_speed(&gas, s.theta);
}

void forecast_outflows(const Solver *solver, Warnings *warnings) {
    const SolverOptions *options = &solver->options;
    if (!has_coefficients(options))
        return;
    double mach = mach_number(options, options->freestream);
    for (int b = 0; b < options->boundary_count; b++)
        if (boundary_has_type(&options->boundaries[b], "outflow") && mach < 1)
            warnings_add(warnings, "subsonic_outflow",
                         "The free stream will reach the outflow '%s' at Mach %.3g. %s",
                         options->boundaries[b].name, mach, outflow_cure);
}

void check_outflows(const Solver *solver, Warnings *warnings) {
    const SolverOptions *options = &solver->options;
    const Grid *grid = &solver->domain.grid;
    for (int b = 0; b < options->boundary_count; b++) {
        if (!boundary_has_type(&options->boundaries[b], "outflow"))
            continue;
        Tally subsonic = {0};
        for (const Face *face = NULL; (face = next_face_of(grid, b, face));)
            tally_add(&subsonic, face->area,
                      mach_number(options, mean_cell(solver, face->left).state) < 1,
                      face_center(grid, face));
        Measure m = measure_of_team(solver->domain.team, &subsonic);
        if (m.mean > greatest_subsonic_area)
            warnings_add(warnings, "subsonic_outflow",
                         "The gas is subsonic on %.0f%% of the outflow '%s', as at %s. %s",
                         100 * m.mean, options->boundaries[b].name,
                         place_name(solver, m.peak.place).text, outflow_cure);
    }
}

// Gas enters by backflow, and where it is rarefied, as the vessel's half Maxwellian.
static void check_outlet(const Solver *solver, int b, Warnings *warnings) {
    const Grid *grid = &solver->domain.grid;
    const Gas *gas = &solver->options.gas;
    const Boundary *outlet = &solver->options.boundaries[b];
    Tally leaving = {0}, entering = {0};
    for (const Face *face = NULL; (face = next_face_of(grid, b, face));) {
        Primitive s = mean_cell(solver, face->left).state;
        double flux = s.density * dot(s.velocity, face->normal),
               effused = (1 - opening_continuum(outlet, gas, outlet->state, s)) *
                         effusion_flux(outlet->state);
        tally_add(&leaving, face->area * greater(flux, 0), s.theta, (Vec3){0});
        tally_add(&entering, face->area * greater(-flux, effused), 1, face_center(grid, face));
    }
    Measure out = measure_of_team(solver->domain.team, &leaving),
            in = measure_of_team(solver->domain.team, &entering);
    if (out.weight > 0 && in.weight > greatest_backflow * out.weight &&
        fabs(out.mean / outlet->state.theta - 1) > greatest_temperature_gap)
        warnings_add(warnings, "outlet_temperature",
                     "Gas also enters through the outlet '%s', as at %s. It was taken to have %.4g "
                     "K, and the gas that leaves has %.4g K. Give the outlet its temperature.",
                     outlet->name, place_name(solver, in.peak.place).text,
                     outlet->state.theta / gas->gas_constant, out.mean / gas->gas_constant);
}

void check_outlets(const Solver *solver, Warnings *warnings) {
    for (int b = 0; b < solver->options.boundary_count; b++)
        if (boundary_has_type(&solver->options.boundaries[b], "pressure_outlet") &&
            !solver->options.boundaries[b].has_temperature)
            check_outlet(solver, b, warnings);
}
