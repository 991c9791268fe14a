#include "insitu/studio.h"

#include "base/files.h"
#include "base/text.h"
#include "case/keys.h"
#include "insitu/display.h"
#include "insitu/guard.h"

#include <dlfcn.h>
#include <jansson.h>
#include <string.h>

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

typedef struct {
    Studio *studio;
    const BackendSetup *setup;
    const BackendCall *call;
    const char *trouble;
} Errand;

static void run_errand(void *context) {
    Errand *errand = context;
    Studio *studio = errand->studio;
    if (errand->setup)
        errand->trouble = studio->backend->start(errand->setup, &studio->session);
    else if (errand->call)
        errand->trouble = studio->backend->execute(studio->session, errand->call);
    else
        studio->backend->stop(studio->session);
}

static const char *run_backend(Errand errand) {
    Studio *studio = errand.studio;
    studio->crashed = studio->crashed || !run_guarded(run_errand, &errand);
    if (!studio->crashed)
        return errand.trouble;
    return studio->has_display
               ? "ParaView crashed in a script"
               : "ParaView crashed in a script. It has no display to render on, and Xvfb does not "
                 "start; install it (apt install xvfb), or use a ParaView with EGL or OSMesa";
}

// The shipped pipelines draw flat pictures without one.
static bool may_need_display(const Case *c, int dimension) {
    bool needed = dimension == 3;
    for (size_t i = 0; i < c->insitu.scripts.count; i++)
        needed |= !c->insitu.scripts.items[i].shipped;
    return needed;
}

bool studio_start(Studio *studio, const Case *c, Team team, const char *scene, Error *error) {
    *studio = (Studio){.options = &c->insitu};
    if (!team_agree(team, load_backend(c, &studio->backend, error), error)) {
        studio->backend = NULL;
        return false;
    }
    json_t *described = json_loads(scene, 0, NULL);
    int dimension = (int)json_integer_value(json_object_get(described, "dimension"));
    json_decref(described);
    studio->has_display = !may_need_display(c, dimension) || display_ensure(team);
    MPI_Comm theirs; // ParaView keeps its communicator, and may leave it in a collective
    MPI_Comm_dup(team.comm, &theirs);
    setenv("PYTHONINSPECT", "1", 1); // sys.exit() in a script is then an error, not the job's end
    size_t count = c->insitu.scripts.count;
    const char **paths = NEW(const char *, count);
    for (size_t i = 0; i < count; i++)
        paths[i] = c->insitu.scripts.items[i].path;
    BackendSetup setup = {MPI_Comm_c2f(theirs), team.size, paths, count, scene};
    const char *trouble = run_backend((Errand){studio, .setup = &setup});
    free(paths);
    if (team_agree(
            team, !trouble || refuse_entry(entry_find(c->document, "insitu"), error, "%s", trouble),
            error))
        return true;
    studio->backend = NULL;
    return false;
}

void channels_release(Channel channels[CHANNEL_COUNT]) {
    for (int i = 0; i < CHANNEL_COUNT; i++)
        dataset_release(&channels[i].dataset);
}

void studio_stop(Studio *studio) {
    if (studio->backend)
        run_backend((Errand){studio});
    studio->backend = NULL;
    channels_release(studio->channels);
}

bool studio_is_due(const Studio *studio, Call call) {
    return call.kind != CALL_ALL || studio->crashed ||
           studio->backend->is_due(studio->session, call.step, call.time);
}

bool script_is_called(const Script *script, CallKind kind) {
    return kind == CALL_ALL || (kind == CALL_LIVE && script->serves_live) ||
           (kind == CALL_STILLS && script->draws_still);
}

const char *studio_call(Studio *studio, Call call, Channel *channels) {
    bool *chosen = NEW(bool, studio->options->scripts.count);
    for (size_t i = 0; i < studio->options->scripts.count; i++)
        chosen[i] = script_is_called(&studio->options->scripts.items[i], call.kind);
    const char *trouble = run_backend(
        (Errand){studio, .call = &(BackendCall){call.step, call.time, chosen, channels}});
    free(chosen);
    if (channels) {
        channels_release(studio->channels);
        memcpy(studio->channels, channels, sizeof studio->channels);
    }
    return trouble;
}
