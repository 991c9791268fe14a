#include "insitu/adaptor.h"

#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"
#include "insitu/display.h"
#include "insitu/scene.h"
#include "output/channels.h"

#include <dlfcn.h>
#include <unistd.h>

// How long a rank whose script has failed waits for the others, which may be stuck in a collective
// call of the script.
static const double patience_seconds = 60;

static bool load_backend(const Case *c, const Backend **backend, Error *error) {
    char *folder = program_folder(), *path = text_format("%s/libaugkwp_paraview.so", folder);
    // Global, because Python's extension modules look up the interpreter's symbols. Never unloaded.
    void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    free(path);
    free(folder);
    *backend = module ? dlsym(module, BACKEND_SYMBOL) : NULL;
    if (*backend && (*backend)->version == BACKEND_VERSION)
        return true;
    entry_complain(
        entry_find(c->document, "insitu"), error,
        "the ParaView module is not there to load (%s); install paraview, paraview-dev and "
        "python3-paraview and build again, or run with --set insitu.every=0",
        *backend ? "it is of another version" : dlerror());
    return false;
}

bool adaptor_start(Adaptor *adaptor, const Case *c, const Solver *solver, const char *output_folder,
                   Error *error) {
    *adaptor = (Adaptor){.max_particles = c->insitu.max_particles};
    Team team = solver->domain.team;
    const Backend *backend;
    if (c->insitu.every == 0)
        return true;
    if (!team_agree(team, load_backend(c, &backend, error), error) || !display_ensure(team, error))
        return false;
    MPI_Comm own, theirs; // ParaView keeps its communicator, and may leave it in a collective
    MPI_Comm_dup(team.comm, &own);
    MPI_Comm_dup(team.comm, &theirs);
    adaptor->team = team_of(own);
    char *scene = scene_describe(solver, output_folder);
    BackendSetup setup = {MPI_Comm_c2f(theirs), (const char *const *)c->insitu.scripts.items,
                          c->insitu.scripts.count, (const char *const *)&scene, 1};
    adaptor->backend = backend;
    adaptor->session = backend->start(&setup);
    free(scene);
    return true;
}

static bool all_succeeded(Team team, bool succeeded) {
    int all = succeeded, done = 0;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, team.comm, &request);
    for (double start = timer_now(); !succeeded && !done; usleep(1000)) {
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (timer_now() - start > patience_seconds) {
            fprintf(stderr,
                    "augkwp: a Catalyst script failed on rank %d alone and left the others "
                    "waiting; mend it, and go on with --restart\n",
                    team.rank);
            MPI_Abort(team.comm, STATUS_FAILURE);
        }
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return all;
}

static void release_channels(Adaptor *adaptor) {
    for (int i = 0; i < CHANNEL_COUNT; i++)
        dataset_release(&adaptor->channels[i].dataset);
}

void adaptor_execute(Adaptor *adaptor, const Solver *solver) {
    if (!adaptor->backend || adaptor->failures > 0)
        return;
    Channel channels[CHANNEL_COUNT] = {{.name = "grid"}, {.name = "particles"}, {.name = "walls"}};
    grid_channel(solver, false, &channels[0].dataset);
    particle_channel(solver, adaptor->max_particles, &channels[1].dataset);
    wall_channel(solver, &channels[2].dataset);
    bool succeeded = adaptor->backend->execute(adaptor->session, solver->clock.step,
                                               solver->clock.time, channels, CHANNEL_COUNT);
    release_channels(adaptor);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        adaptor->channels[i] = channels[i];
    adaptor->calls++;
    adaptor->failures += !all_succeeded(adaptor->team, succeeded);
}

void adaptor_stop(Adaptor *adaptor) {
    if (adaptor->backend) {
        adaptor->backend->stop(adaptor->session);
        MPI_Comm_free(&adaptor->team.comm);
    }
    adaptor->backend = NULL;
    release_channels(adaptor);
}
