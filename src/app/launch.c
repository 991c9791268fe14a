#include "app/launch.h"

#include "app/commands.h"
#include "app/signals.h"
#include "app/triggers.h"
#include "base/files.h"
#include "case/setup.h"
#include "insitu/courier.h"
#include "insitu/render_rank.h"
#include "output/probes.h"

bool launch_load(const Arguments *arguments, Case *c, Error *error) {
    char *scripts = shipped_data("catalyst_scripts");
    bool loaded = case_load(&(CaseSource){arguments->input, arguments->settings.items,
                                          arguments->settings.count, scripts},
                            c, error);
    free(scripts);
    return loaded;
}

bool launch(const Arguments *arguments, Team team, double started, Case *c, Crew *crew,
            Error *error) {
    bool runs = arguments->command == COMMAND_RUN;
    if (!team_agree(team, c->document || launch_load(arguments, c, error), error) ||
        !crew_form(crew, team, c, runs, error))
        return false;
    if (runs)
        signals_catch();
    if (crew_renders(crew)) {
        render_rank_serve(crew, c);
        return true;
    }
    Solver solver;
    bool done = case_setup(c, crew->team, &solver, error) &&
                (runs ? command_run(arguments, c, &solver, crew, started, error)
                      : command_check(c, &solver, error));
    solver_release(&solver);
    if (crew->renderers > 0 && !crew->dismissed) { // the run did not get as far as calling them
        Courier courier;
        courier_create(&courier, crew, c->insitu.patience, signal_arrived);
        courier_dismiss(&courier);
    }
    return done;
}

bool launch_trial(Case *c, Team team, CaseSize *size, Error *error) {
    Solver solver;
    Probes probes = {0};
    Triggers triggers = {0};
    bool sound = case_setup(c, team, &solver, error) && probes_create(&probes, c, &solver, error) &&
                 triggers_create(&triggers, c, error);
    if (sound) {
        const Grid *grid = &solver.domain.grid;
        double bytes = 0;
        for (LocalIndex cell = 0; cell < grid->owned; cell++)
            bytes = greater(bytes, cell_bytes(grid->records[cell].shape));
        *size = (CaseSize){(double)domain_cells(&solver.domain),
                           team_max(team, bytes) +
                               c->solver.particles_per_cell * particle_bytes(&solver)};
    }
    triggers_release(&triggers);
    probes_release(&probes);
    solver_release(&solver);
    return sound;
}
