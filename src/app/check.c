// The command `check`: what a user wants to know before spending hours.
#include "app/commands.h"
#include "app/triggers.h"
#include "case/keys.h"
#include "output/probes.h"

typedef struct {
    int64_t shape_counts[SHAPE_COUNT], concave;
    double least_size, greatest_size, aspect, skew;
    double least_dt, greatest_dt, least_dt_over_tau, greatest_dt_over_tau;
} Survey;

static void survey_cell(const Solver *solver, LocalIndex cell, Survey *survey) {
    const Grid *grid = &solver->domain.grid;
    double nearest = INFINITY, farthest = 0;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        Vec3 normal = side_normal(grid, side), span = side_span(grid, side);
        double distance = fabs(dot(side_reach(grid, side), normal));
        nearest = lesser(nearest, distance);
        farthest = greater(farthest, distance);
        survey->skew =
            greater(survey->skew, acos(clamp(dot(span, normal) / norm(span), -1, 1)) * 180 / M_PI);
    }
    survey->shape_counts[grid->records[cell].shape]++;
    survey->concave += cell_is_concave(&grid->records[cell]);
    survey->aspect = greater(survey->aspect, farthest / nearest);
    survey->least_size = lesser(survey->least_size, 2 * nearest);
    survey->greatest_size = greater(survey->greatest_size, 2 * farthest);
    const Cell *state = &solver->cells[cell];
    survey->least_dt = lesser(survey->least_dt, state->dt);
    survey->greatest_dt = greater(survey->greatest_dt, state->dt);
    survey->least_dt_over_tau = lesser(survey->least_dt_over_tau, state->now.dt_over_tau);
    survey->greatest_dt_over_tau = greater(survey->greatest_dt_over_tau, state->now.dt_over_tau);
}

static Survey survey_cells(const Solver *solver) {
    Team team = solver->domain.team;
    Survey s = {.least_size = INFINITY, .least_dt = INFINITY, .least_dt_over_tau = INFINITY};
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        survey_cell(solver, cell, &s);
    Survey all = {{0},
                  team_sum(team, s.concave),
                  team_min(team, s.least_size),
                  team_max(team, s.greatest_size),
                  team_max(team, s.aspect),
                  team_max(team, s.skew),
                  team_min(team, s.least_dt),
                  team_max(team, s.greatest_dt),
                  team_min(team, s.least_dt_over_tau),
                  team_max(team, s.greatest_dt_over_tau)};
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        all.shape_counts[shape] = team_sum(team, s.shape_counts[shape]);
    return all;
}

static void print_flow(const char *title, const SolverOptions *options, Primitive s) {
    const Gas *gas = &options->gas;
    double speed = norm(s.velocity), length = options->reference.length,
           path = mean_free_path(gas, relaxation_time(gas, s), s.theta);
    printf("%-11s Ma %.4g   Re %.4g   Kn %.4g   on a length of %g m\n", title,
           speed / sound_speed(gas, s.theta),
           s.density * speed * length / gas_viscosity(gas, s.theta), path / length, length);
    printf("            density %.5g kg/m3, speed %.6g m/s, temperature %.5g K, mean free path "
           "%.4g m\n",
           s.density, speed, s.theta / gas->gas_constant, path);
}

static void print_mesh(const Solver *solver, const Survey *survey) {
    const Grid *grid = &solver->domain.grid;
    printf("mesh        %lld cells, %s:", (long long)domain_cells(&solver->domain),
           grid->dimension == 3 ? "3D"
           : grid->axisymmetric ? "axisymmetric"
                                : "planar");
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        if (survey->shape_counts[shape])
            printf(" %lld %s", (long long)survey->shape_counts[shape], shapes[shape].plural);
    printf("\nquality     widths from %.3g to %.3g m, aspect ratio up to %.3g, non-orthogonality "
           "up to %.0f degrees\n",
           survey->least_size, survey->greatest_size, survey->aspect, survey->skew);
    if (survey->concave)
        printf("            warning: %lld cells are not convex, so particles see them only "
               "roughly; remesh them\n",
               (long long)survey->concave);
}

static void print_survey(const Case *c, const Solver *solver) {
    const SolverOptions *options = &solver->options;
    Survey survey = survey_cells(solver);
    Vec3 first = solver->domain.grid.owned ? solver->domain.grid.cells[0].centroid : (Vec3){0};
    if (solver->domain.team.rank != 0)
        return;
    Primitive initial;
    Error unused;
    if (options->has_freestream)
        print_flow("freestream", options, options->freestream);
    else if (c->initial && state_evaluate(c->initial, first, &initial, &unused))
        print_flow("first cell", options, initial);
    printf("model       %s, Pr %.4g, gamma %.4g; criterion %s, %d particles a cell\n",
           options->gas.prandtl == 1 ? "BGK" : "Shakhov", options->gas.prandtl,
           gas_gamma(&options->gas), criterion_names[options->criterion.kind],
           options->particles_per_cell);
    print_mesh(solver, &survey);
    printf("time step   %.4g s", survey.least_dt);
    if (options->local_stepping)
        printf(" to %.4g s", survey.greatest_dt);
    printf(" at the start, dt/tau from %.3g to %.3g\n", survey.least_dt_over_tau,
           survey.greatest_dt_over_tau);
    double bytes = 0;
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        bytes += (double)survey.shape_counts[shape] * cell_bytes((ShapeKind)shape);
    printf("memory      %.1f MB for the cells, and up to %.1f MB more if every cell fills with "
           "particles\n",
           bytes / 1e6,
           (double)domain_cells(&solver->domain) * options->particles_per_cell *
               particle_bytes(solver) / 1e6);
    puts("The case is valid.");
}

bool command_check(const Case *c, const Solver *solver, Error *error) {
    Probes probes;
    Triggers triggers = {0};
    bool valid = probes_create(&probes, c, solver, error) && triggers_create(&triggers, c, error);
    triggers_release(&triggers);
    probes_release(&probes);
    if (valid)
        print_survey(c, solver);
    return valid;
}
