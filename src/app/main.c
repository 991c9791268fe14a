#include "app/commands.h"
#include "app/launch.h"
#include "base/text.h"
#include "base/timer.h"
#include "case/keys.h"

#include <unistd.h>

// Open MPI gives all of a user's runs without a launcher the same folder, which the first to end
// removes while the others need it.
static void name_session_folder(void) {
    if (getenv("PMIX_RANK") || getenv("PMI_RANK"))
        return;
    const char *parent = getenv("TMPDIR");
    char *folder =
        text_format("%s/augkwp.%d.%d", parent ? parent : "/tmp", (int)getuid(), (int)getpid());
    setenv("OMPI_MCA_orte_top_session_dir", folder, 0);
    free(folder);
}

// With the arguments' error too, so that it is printed once under a launcher.
static bool execute_with_mpi(const Arguments *arguments, bool parsed, Error *error) {
    double started = timer_now();
    Case c = {0};
    // One case is read now, since it decides how MPI is started.
    bool done = parsed && (arguments->command > COMMAND_CHECK || launch_load(arguments, &c, error));
    setvbuf(stdout, NULL, _IOLBF, 0);
    // Without a launcher, Open MPI would spend a third of a second on starting one.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // hwloc would open every X display in search of a GPU, and exit if one closed meanwhile.
    setenv("HWLOC_COMPONENTS", "-gl", 0);
    name_session_folder();
    // Threads slow MPI, and only Catalyst's watchdog needs them.
    int threading;
    MPI_Init_thread(NULL, NULL,
                    c.insitu.every > 0 && c.insitu.ranks == 0 ? MPI_THREAD_MULTIPLE
                                                              : MPI_THREAD_SINGLE,
                    &threading);
    Team team = team_of(MPI_COMM_WORLD);
    Crew crew = {0};
    done = team_agree(team, done, error) &&
           (arguments->command == COMMAND_MESH ? command_mesh(arguments, team, error)
            : arguments->command == COMMAND_SWEEP
                ? command_sweep(arguments, team, started, error)
                : launch(arguments, team, started, &c, &crew, error));
    if (!done && team.rank == 0)
        fprintf(stderr, "augkwp: %s\n", error->message);
    case_release(&c);
    if (crew.lost && team.rank == 0) {
        sleep(1); // the launcher drops what it has not yet passed on
        MPI_Abort(team.comm, done ? STATUS_FAILURE : (int)error->status);
    }
    team_wait_idly(team); // the launcher ends all ranks once one exits with a failure
    crew_release(&crew);
    MPI_Finalize();
    return done;
}

int main(int argc, char **argv) {
    Arguments arguments;
    Error error = {0};
    bool done = arguments_parse(argc, argv, &arguments, &error);
    if (!done || arguments.command <= COMMAND_MESH)
        done = execute_with_mpi(&arguments, done, &error);
    else if (arguments.command == COMMAND_HELP)
        fputs(usage, stdout);
    else if (arguments.command == COMMAND_VERSION)
        puts("augkwp " AUGKWP_VERSION);
    else if (arguments.command == COMMAND_SCHEMA)
        keys_write_schema(stdout);
    else if (!(done = command_new(&arguments, &error)))
        fprintf(stderr, "augkwp: %s\n", error.message);
    arguments_release(&arguments);
    return done ? STATUS_OK : (int)error.status;
}
