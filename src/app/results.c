#include "app/results.h"

#include "output/thrust.h"

// `unit` is that of a total, and so a metre's in planar flow.
static void print_value(const Solver *solver, const char *before, double mean, double error,
                        const char *unit) {
    bool planar = solver->domain.grid.dimension == 2 && !solver->domain.grid.axisymmetric;
    printf("%s%.5g", before, mean);
    if (isfinite(error))
        printf(" +- %.2g", error);
    if (unit)
        printf(" %s%s", unit, planar ? "/m" : "");
}

static void print_boundary(const Solver *solver, const Boundary *boundary, const Totals *means,
                           const Totals *errors) {
    const double *mean = means->of, *error = errors->of;
    printf("%s: ", boundary->name);
    if (boundary_is_open(boundary)) {
        print_value(solver, mean[TOTAL_MASS_FLOW] < 0 ? "mass flow in " : "mass flow out ",
                    fabs(mean[TOTAL_MASS_FLOW]), error[TOTAL_MASS_FLOW], "kg/s");
    } else {
        if (isfinite(mean[TOTAL_DRAG]))
            print_value(solver, "drag coefficient ", mean[TOTAL_DRAG], error[TOTAL_DRAG], NULL);
        else
            print_value(solver, "force along x ", mean[TOTAL_FORCE_X], error[TOTAL_FORCE_X], "N");
        print_value(solver, ", heat ", mean[TOTAL_HEAT], error[TOTAL_HEAT], "W");
    }
    putchar('\n');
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

void print_results(const Solver *solver, const RunRecord *run, const char *folder) {
    Team team = solver->domain.team;
    size_t count = (size_t)solver->options.boundary_count;
    Totals *means = NEW(Totals, count), *errors = NEW(Totals, count);
    totals_mean(&solver->averages, means, errors);
    int64_t repairs =
        team_sum(team, solver->counters.repaired_states + solver->counters.stopped_particles);
    bool has_loads = team_sum(team, solver->problem.wall_count) +
                         count_boundaries(&solver->options, boundary_joins_vessel) >
                     0;
    bool has_particles = team_sum(team, solver->counters.particle_steps) > 0;
    const Averaging *averaging = &solver->clock.averaging;
    for (size_t b = 0; b < count && team.rank == 0; b++) {
        const Boundary *boundary = &solver->options.boundaries[b];
        if (boundary_is_wall(boundary) || boundary_joins_vessel(boundary))
            print_boundary(solver, boundary, &means[b], &errors[b]);
    }
    print_thrust(solver);
    if (team.rank == 0) {
        char *window = describe_window(solver);
        if (has_loads)
            printf("the loads are %s\n", window);
        free(window);
        if (has_loads && averaging->steps == 0 && has_particles && !solver->options.local_stepping)
            puts("note: with particles, one step's loads are noisy; history.csv has means over "
                 "longer windows, and time.average_from averages a steady flow");
        if (repairs)
            printf("note: %lld numerical repairs; summary.json has their kinds\n",
                   (long long)repairs);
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
    free(errors);
    free(means);
}
