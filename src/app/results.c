#include "app/results.h"

#include "output/thrust.h"

// `unit` is that of a total, and so a metre's in planar flow.
static void print_errors(const Solver *solver, const char *before, double mean, double noise,
                         double of_mesh, const char *unit) {
    bool planar = solver->domain.grid.dimension == 2 && !solver->domain.grid.axisymmetric;
    printf("%s%.5g", before, mean);
    if (isfinite(noise))
        printf(" +- %.2g", noise);
    if (isfinite(of_mesh))
        printf(" (mesh +- %.2g)", of_mesh);
    if (unit)
        printf(" %s%s", unit, planar ? "/m" : "");
}

static void print_value(const Solver *solver, const char *before, double mean, double noise,
                        const char *unit) {
    print_errors(solver, before, mean, noise, NAN, unit);
}

typedef struct {
    const double *mean, *noise, *of_mesh;
} Known;

static void print_total(const Solver *solver, const char *before, Known known, Total total,
                        const char *unit) {
    print_errors(solver, before,
                 total == TOTAL_MASS_FLOW ? fabs(known.mean[total]) : known.mean[total],
                 known.noise[total], known.of_mesh[total], unit);
}

static void print_boundary(const Solver *solver, const Boundary *boundary, Known known) {
    printf("%s: ", boundary->name);
    if (boundary_is_open(boundary)) {
        print_total(solver, known.mean[TOTAL_MASS_FLOW] < 0 ? "mass flow in " : "mass flow out ",
                    known, TOTAL_MASS_FLOW, "kg/s");
    } else {
        if (isfinite(known.mean[TOTAL_DRAG]))
            print_total(solver, "drag coefficient ", known, TOTAL_DRAG, NULL);
        else
            print_total(solver, "force along x ", known, TOTAL_FORCE_X, "N");
        print_total(solver, ", heat ", known, TOTAL_HEAT, "W");
    }
    putchar('\n');
}

void print_loads(const Course *course, const Solver *solver) {
    size_t count = (size_t)solver->options.boundary_count;
    Totals *means = NEW(Totals, 3 * count), *noises = means + count, *of_mesh = noises + count;
    totals_mean(&solver->averages, means, noises);
    course_errors(course, solver, of_mesh);
    for (size_t b = 0; b < count && solver->domain.team.rank == 0; b++) {
        const Boundary *boundary = &solver->options.boundaries[b];
        if (boundary_is_wall(boundary) || boundary_joins_vessel(boundary))
            print_boundary(solver, boundary, (Known){means[b].of, noises[b].of, of_mesh[b].of});
    }
    free(means);
}

static void print_thrust(const Solver *solver) {
    Thrust t;
    if (!thrust_find(solver, &t) || solver->domain.team.rank != 0)
        return;
    print_value(solver, "thrust ", t.mean[THRUST_FORCE], t.error[THRUST_FORCE], "N");
    print_value(solver, " (by the walls ", t.mean[THRUST_BY_WALLS], t.error[THRUST_BY_WALLS], "N");
    print_value(solver, "), specific impulse ", t.mean[THRUST_IMPULSE], t.error[THRUST_IMPULSE],
                NULL);
    puts(" s");
}

void print_results(const Case *c, const Solver *solver, const RunRecord *run, const char *folder) {
    Team team = solver->domain.team;
    int64_t repairs =
        team_sum(team, solver->counters.repaired_states + solver->counters.stopped_particles);
    bool has_loads = team_sum(team, solver->problem.wall_count) +
                         count_boundaries(&solver->options, boundary_joins_vessel) >
                     0;
    bool has_particles = team_sum(team, solver->counters.particle_steps) > 0;
    const Averaging *averaging = &solver->clock.averaging;
    print_loads(&c->course, solver);
    print_thrust(solver);
    if (team.rank == 0) {
        char *window = describe_window(solver);
        if (has_loads)
            printf("the loads are %s\n", window);
        free(window);
        if (c->course.basis == BASIS_INHERITED)
            puts("note: the mesh's fineness and its error are those of the run given as `initial`");
        else if (c->body.path && !c->course.adapts && !course_knows_error(&c->course, solver))
            puts("note: the mesh was not adapted, so its error is not known; see mesh.adapt");
        if (has_loads && averaging->steps == 0 && has_particles && !solver->options.local_stepping)
            puts("note: with particles, one step's loads are noisy; history.csv has means over "
                 "longer windows, and time.average_from averages a steady flow");
        if (repairs)
            printf("note: %lld numerical repair%s; summary.json has their kinds\n",
                   (long long)repairs, repairs == 1 ? "" : "s");
        if (run->dropped_calls)
            printf("note: the render ranks fell behind, and %lld of %lld frames were dropped\n",
                   (long long)run->dropped_calls, (long long)run->insitu_calls);
        else if (run->render_ranks)
            printf("note: the solver waited %.1f s for the render ranks, and dropped no frame\n",
                   run->seconds.waiting);
        warnings_print(&run->warnings);
        printf("%s at step %lld after %.1f s; results are in %s\n", run->status,
               (long long)solver->clock.step, run->seconds.total, folder);
    }
}
