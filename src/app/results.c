#include "app/results.h"

#include "solver/solver.h"

static void print_total(const char *before, const WallTotals *mean, const WallTotals *error,
                        Total total, const char *after) {
    printf("%s%.5g", before, mean->of[total]);
    if (isfinite(error->of[total]))
        printf(" +- %.2g", error->of[total]);
    fputs(after, stdout);
}

static void print_wall(const Solver *solver, const char *name, const WallTotals *mean,
                       const WallTotals *error) {
    bool planar = solver->domain.grid.dimension == 2 && !solver->domain.grid.axisymmetric;
    printf("%s: ", name);
    if (isfinite(mean->of[TOTAL_DRAG]))
        print_total("drag coefficient ", mean, error, TOTAL_DRAG, "");
    else
        print_total("force along x ", mean, error, TOTAL_FORCE_X, planar ? " N/m" : " N");
    print_total(", heat ", mean, error, TOTAL_HEAT, planar ? " W/m\n" : " W\n");
}

void print_results(const Solver *solver, const RunRecord *run, const char *folder) {
    Team team = solver->domain.team;
    size_t count = (size_t)solver->options.boundary_count;
    WallTotals *means = NEW(WallTotals, count), *errors = NEW(WallTotals, count);
    loads_mean(&solver->averages, means, errors);
    int64_t repairs =
        team_sum(team, solver->counters.repaired_states + solver->counters.stopped_particles);
    bool has_walls = team_sum(team, solver->problem.wall_count) > 0;
    bool has_particles = team_sum(team, solver->counters.particle_steps) > 0;
    const Averaging *averaging = &solver->clock.averaging;
    if (team.rank == 0) {
        for (size_t b = 0; b < count; b++)
            if (boundary_is_wall(&solver->options.boundaries[b]))
                print_wall(solver, solver->options.boundaries[b].name, &means[b], &errors[b]);
        char *window = describe_window(solver);
        if (has_walls)
            printf("the loads are %s\n", window);
        free(window);
        if (has_walls && averaging->steps == 0 && has_particles && !solver->options.local_stepping)
            puts("note: with particles, one step's loads are noisy; history.csv has means over "
                 "longer windows, and time.average_from averages a steady flow");
        if (repairs)
            printf("note: %lld numerical repairs; summary.json has their kinds\n",
                   (long long)repairs);
        warnings_print(&run->warnings);
        printf("%s at step %lld after %.1f s; results are in %s\n", run->status,
               (long long)solver->clock.step, run->seconds.total, folder);
    }
    free(errors);
    free(means);
}
