// The command `check`: what a user wants to know before spending hours.
#include "app/commands.h"
#include "app/mixture.h"
#include "app/triggers.h"
#include "audit/audit.h"
#include "audit/mesh_quality.h"
#include "case/body.h"
#include "case/keys.h"
#include "output/probes.h"

typedef struct {
    double least_dt, greatest_dt, least_dt_over_tau, greatest_dt_over_tau;
} Steps;

static Steps survey_steps(const Solver *solver) {
    Team team = solver->domain.team;
    Steps s = {.least_dt = INFINITY, .least_dt_over_tau = INFINITY};
    for (const Cell *cell = solver->cells; cell < solver->cells + solver->domain.grid.owned;
         cell++) {
        s.least_dt = lesser(s.least_dt, cell->dt);
        s.greatest_dt = greater(s.greatest_dt, cell->dt);
        s.least_dt_over_tau = lesser(s.least_dt_over_tau, cell->now.dt_over_tau);
        s.greatest_dt_over_tau = greater(s.greatest_dt_over_tau, cell->now.dt_over_tau);
    }
    s.least_dt = team_min(team, s.least_dt);
    s.greatest_dt = team_max(team, s.greatest_dt);
    s.least_dt_over_tau = team_min(team, s.least_dt_over_tau);
    s.greatest_dt_over_tau = team_max(team, s.greatest_dt_over_tau);
    return s;
}

static void print_flow(const char *title, const SolverOptions *options, Primitive s,
                       const Makeup *makeup) {
    const Mixture *mixture = options->mixture;
    const Gas own = mixture ? gas_of_fractions(
                                  mixture, makeup->fractions,
                                  s.theta / mixture_gas_constant(mixture, makeup->fractions), true)
                            : options->gas,
              *gas = &own;
    double speed = norm(s.velocity), length = options->reference.length, path = path_of(gas, s);
    printf("%-11s Ma %.4g   Re %.4g   Kn %.4g   on a length of %g m\n", title,
           speed / sound_speed(gas, s.theta),
           s.density * speed * length / gas_viscosity(gas, s.theta), path / length, length);
    printf("            density %.5g kg/m3, speed %.6g m/s, temperature %.5g K, mean free path "
           "%.4g m\n",
           s.density, speed, s.theta / gas->gas_constant, path);
    if (mixture)
        print_mixture(mixture, makeup->fractions, s.density, s.theta / gas->gas_constant);
}

static void print_vessel(const SolverOptions *options, const Boundary *boundary) {
    Primitive s = boundary->state;
    const Gas own = options->mixture && s.density > 0
                        ? gas_of_fractions(options->mixture, boundary->makeup.fractions,
                                           options->gas.viscosity_temperature, true)
                        : options->gas,
              *gas = &own;
    printf("opening     '%s': area %.4g m2, about %.3g m wide", boundary->name, boundary->area,
           boundary->width);
    if (s.density > 0)
        printf("; %.5g Pa, %.5g K, Kn %.3g on that width", pressure_of(s),
               s.theta / gas->gas_constant, path_of(gas, s) / boundary->width);
    putchar('\n');
    if (options->mixture && s.density > 0)
        print_mixture(options->mixture, boundary->makeup.fractions, s.density,
                      s.theta / gas->gas_constant);
}

static void print_body(const Case *c) {
    Flight flight = case_flight(c);
    Forecast forecast = flight_forecast(&flight);
    Vec3 size = subtract(forecast.whole.high, forecast.whole.low),
         along = forecast.mach > 0 ? forecast.heading : (Vec3){1, 0, 0};
    bool solid = flight.body->dimension == 3;
    printf("body        %.4g by %.4g", size.x, size.y);
    if (solid)
        printf(" by %.4g", size.z);
    printf(" m, of which the stream sees %.4g m2%s%s\n", flight_frontal_area(&flight, along),
           solid || c->axisymmetric ? "" : " a metre",
           flight.mirror == MIRROR_NONE || c->axisymmetric ? "" : " on the half that is meshed");
    printf("domain      %.3g m wider on every side", forecast.margin);
    if (c->course.adapts)
        printf("; the mesh below is the first, and will be refined to at most %.0f cells",
               c->course.budget);
    putchar('\n');
}

static void print_mesh(const Solver *solver, const MeshQuality *mesh) {
    const Grid *grid = &solver->domain.grid;
    printf("mesh        %lld cells, %s:", (long long)domain_cells(&solver->domain),
           grid->dimension == 3 ? "3D"
           : grid->axisymmetric ? "axisymmetric"
                                : "planar");
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        if (mesh->shape_counts[shape])
            printf(" %lld %s", (long long)mesh->shape_counts[shape], shapes[shape].plural);
    printf("\nquality     widths from %.3g to %.3g m, aspect ratio up to %.3g, non-orthogonality "
           "up to %.0f degrees\n",
           mesh->least_width, mesh->greatest_width, mesh->aspect, mesh->skew);
}

static void print_survey(const Case *c, const Solver *solver) {
    const SolverOptions *options = &solver->options;
    MeshQuality mesh = mesh_quality(solver);
    Steps steps = survey_steps(solver);
    Vec3 first = solver->domain.grid.owned ? solver->domain.grid.cells[0].centroid : (Vec3){0};
    if (solver->domain.team.rank != 0)
        return;
    Primitive initial = options->freestream;
    Makeup makeup = options->freestream_makeup;
    Error unused;
    if (options->has_freestream)
        print_flow("freestream", options, initial, &makeup);
    else if (c->initial && state_evaluate(c->initial, first, &initial, &makeup, &unused) &&
             initial.density > 0)
        print_flow("first cell", options, initial, &makeup);
    for (const Boundary *b = options->boundaries; b < options->boundaries + options->boundary_count;
         b++)
        if (boundary_joins_vessel(b))
            print_vessel(options, b);
    printf("model       %s", options->gas.prandtl == 1 && !options->mixture ? "BGK" : "Shakhov");
    if (!options->mixture)
        printf(", Pr %.4g, gamma %.4g", options->gas.prandtl, gas_gamma(&options->gas));
    printf("; criterion %s, %d particles a cell\n", criterion_names[options->criterion.kind],
           options->particles_per_cell);
    if (c->body.path)
        print_body(c);
    print_mesh(solver, &mesh);
    printf("time step   %.4g s", steps.least_dt);
    if (options->local_stepping)
        printf(" to %.4g s", steps.greatest_dt);
    printf(" at the start, dt/tau from %.3g to %.3g\n", steps.least_dt_over_tau,
           steps.greatest_dt_over_tau);
    double bytes = 0;
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        bytes += (double)mesh.shape_counts[shape] * cell_bytes((ShapeKind)shape);
    printf("memory      %.1f MB for the cells, and up to %.1f MB more if every cell fills with "
           "particles\n",
           bytes / 1e6,
           (double)domain_cells(&solver->domain) * options->particles_per_cell *
               particle_bytes(solver) / 1e6);
}

static void print_verdict(const Case *c, const Solver *solver) {
    Warnings warnings = {0};
    audit_case(c, solver, &warnings);
    audit_forecast(solver, &warnings);
    if (solver->domain.team.rank == 0) {
        warnings_print(&warnings);
        puts(warnings.count ? "The case is valid. Its answer may be wrong, as the warnings say."
                            : "The case is valid.");
    }
    warnings_release(&warnings);
}

bool command_check(const Case *c, const Solver *solver, Error *error) {
    Probes probes;
    Triggers triggers = {0};
    bool valid = probes_create(&probes, c, solver, error) && triggers_create(&triggers, c, error);
    triggers_release(&triggers);
    probes_release(&probes);
    if (!valid)
        return false;
    print_survey(c, solver);
    print_verdict(c, solver);
    return true;
}
