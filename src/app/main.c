#include "app/commands.h"
#include "app/signals.h"
#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"
#include "case/setup.h"

static bool execute(const Arguments *arguments, Team team, double started, Error *error) {
    char *folder = program_folder(), *scripts = text_format("%s/catalyst_scripts", folder);
    CaseSource source = {arguments->case_path, arguments->settings.items, arguments->settings.count,
                         scripts};
    Case c;
    Solver solver = {0};
    bool done = team_agree(team, case_load(&source, &c, error), error) &&
                case_setup(&c, team, &solver, error);
    if (done && arguments->command == COMMAND_CHECK)
        command_check(&c, &solver);
    else if (done)
        done = command_run(arguments, &c, &solver, started, error);
    solver_release(&solver);
    case_release(&c);
    free(scripts);
    free(folder);
    return done;
}

int main(int argc, char **argv) {
    double started = timer_now();
    Arguments arguments;
    Error error = {0};
    bool done = arguments_parse(argc, argv, &arguments, &error);
    if (done && arguments.command == COMMAND_HELP) {
        fputs(usage, stdout);
    } else if (done && arguments.command == COMMAND_VERSION) {
        puts("augkwp " AUGKWP_VERSION);
    } else {
        setvbuf(stdout, NULL, _IOLBF, 0);

        MPI_Init(&argc, &argv);
        Team team = team_of(MPI_COMM_WORLD);
        if (arguments.command == COMMAND_RUN)
            signals_catch();
        done = done && execute(&arguments, team, started, &error);
        if (!done && team.rank == 0)
            fprintf(stderr, "augkwp: %s\n", error.message);
        MPI_Barrier(team.comm); // the launcher ends all ranks once one exits with a failure
        MPI_Finalize();
    }
    free(arguments.settings.items);
    return done ? STATUS_OK : (int)error.status;
}
