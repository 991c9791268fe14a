#include "insitu/adaptor.h"

#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"
#include "case/keys.h"
#include "insitu/display.h"
#include "output/channels.h"

#include <dlfcn.h>
#include <signal.h>

// ParaView and Python take these over when they start; the solver keeps its own handlers.
static const int kept_signals[] = {SIGINT, SIGTERM, SIGFPE, SIGUSR1};

typedef struct {
    struct sigaction of[LENGTH(kept_signals)];
} Handlers;

static Handlers save_handlers(void) {
    Handlers handlers;
    for (size_t i = 0; i < LENGTH(kept_signals); i++)
        sigaction(kept_signals[i], NULL, &handlers.of[i]);
    return handlers;
}

static void restore_handlers(const Handlers *handlers) {
    for (size_t i = 0; i < LENGTH(kept_signals); i++)
        sigaction(kept_signals[i], &handlers->of[i], NULL);
}

static const Backend *load_module(const char *name, char **causes) {
    char *file = text_format("libaugkwp_%s.so", name), *path = shipped_module(file);
    // Global, because Python's extension modules look up the interpreter's symbols. Never unloaded.
    void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    free(path);
    free(file);
    const Backend *backend = module ? dlsym(module, BACKEND_SYMBOL) : NULL;
    if (backend && backend->version == BACKEND_VERSION)
        return backend;
    text_list_append(causes, backend ? "a module is of another version" : dlerror());
    return NULL;
}

static bool load_backend(const Case *c, const Backend **backend, Error *error) {
    static const char *const names[] = {"paraview", "catalyst2"};
    const Entry *choice = case_entry(c, "insitu", "backend");
    char *causes = NULL;
    *backend = NULL;
    for (size_t i = 0; i < LENGTH(names) && !*backend; i++)
        if (entry_is(choice, "auto") || entry_is(choice, names[i]))
            *backend = load_module(names[i], &causes);
    if (!*backend)
        entry_complain(entry_find(c->document, "insitu"), error,
                       "there is no Catalyst module to load (%s); install paraview, paraview-dev "
                       "and python3-paraview, or libcatalyst, "
                       "and build again, or run with --set insitu.every=0",
                       causes);
    free(causes);
    return *backend != NULL;
}

static void release_channels(Channel channels[CHANNEL_COUNT]) {
    for (int i = 0; i < CHANNEL_COUNT; i++)
        dataset_release(&channels[i].dataset);
}

static bool call_scripts(Adaptor *adaptor, const Solver *solver, size_t first_script) {
    double start = timer_now();
    Channel channels[CHANNEL_COUNT] = {{.name = "grid"}, {.name = "particles"}, {.name = "walls"}};
    bool renewed = adaptor->channel_step != solver->clock.step;
    if (renewed) {
        grid_channel(solver, false, &channels[0].dataset);
        particle_channel(solver, adaptor->options->max_particles, &channels[1].dataset);
        wall_channel(solver, &channels[2].dataset);
    }
    adaptor->record->seconds.adaptor += timer_now() - start;
    Handlers handlers = save_handlers();
    const char *trouble = adaptor->backend->execute(
        adaptor->session, &(BackendCall){solver->clock.step, solver->clock.time, first_script,
                                         renewed ? channels : NULL});
    restore_handlers(&handlers);
    if (renewed) {
        release_channels(adaptor->channels);
        for (int i = 0; i < CHANNEL_COUNT; i++)
            adaptor->channels[i] = channels[i];
        adaptor->channel_step = solver->clock.step;
    }
    bool succeeded = watchdog_agree(&adaptor->watchdog, trouble);
    adaptor->record->insitu_failures += !succeeded;
    return succeeded;
}

bool adaptor_start(Adaptor *adaptor, const Case *c, const Solver *solver, const AdaptorSetup *setup,
                   Error *error) {
    *adaptor = (Adaptor){.options = &c->insitu, .channel_step = never, .record = setup->record};
    Team team = solver->domain.team;
    const Backend *backend;
    if (c->insitu.every == 0)
        return true;
    if (!team_agree(team, load_backend(c, &backend, error), error) || !display_ensure(team, error))
        return false;
    MPI_Comm theirs; // ParaView keeps its communicator, and may leave it in a collective
    MPI_Comm_dup(team.comm, &theirs);
    char *scene = json_dumps(setup->scene, JSON_COMPACT);
    setenv("PYTHONINSPECT", "1",
           1); // so that sys.exit() in a script is an error, and not the job's end
    Handlers handlers = save_handlers();
    const char *trouble = backend->start(
        &(BackendSetup){MPI_Comm_c2f(theirs), (const char *const *)c->insitu.scripts.items,
                        c->insitu.scripts.count, scene},
        &adaptor->session);
    restore_handlers(&handlers);
    free(scene);
    if (!team_agree(
            team, !trouble || refuse_entry(entry_find(c->document, "insitu"), error, "%s", trouble),
            error))
        return false;
    adaptor->backend = backend;
    watchdog_start(&adaptor->watchdog, team, setup->rescue, setup->context);
    return call_scripts(adaptor, solver, c->insitu.scripts.count) ||
           refuse_entry(case_entry(c, "insitu", "scripts"), error,
                        "a script does not load, as shown above; mend it");
}

static bool is_working(const Adaptor *adaptor) {
    return adaptor->backend && adaptor->record->insitu_failures == 0;
}

bool adaptor_execute(Adaptor *adaptor, const Solver *solver) {
    if (!is_working(adaptor))
        return true;
    RunRecord *record = adaptor->record;
    double start = timer_now();
    bool due = team_sum(adaptor->watchdog.team,
                        adaptor->backend->is_due(adaptor->session, solver->clock.step,
                                                 solver->clock.time)) > 0;
    bool succeeded = !due || call_scripts(adaptor, solver, 0);
    record->insitu_calls++;
    record->idle_calls += !due;
    record->seconds.idle_calls += due ? 0 : timer_now() - start;
    record->seconds.insitu += timer_now() - start;
    return succeeded;
}

bool adaptor_serve_viewer(Adaptor *adaptor, const Solver *solver) {
    return !is_working(adaptor) || !adaptor->options->live ||
           call_scripts(adaptor, solver, adaptor->options->scripts.count - 1);
}

void adaptor_stop(Adaptor *adaptor) {
    if (adaptor->backend) {
        adaptor->backend->stop(adaptor->session);
        watchdog_stop(&adaptor->watchdog);
    }
    adaptor->backend = NULL;
    release_channels(adaptor->channels);
}
