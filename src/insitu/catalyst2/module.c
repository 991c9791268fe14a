// The back end on the Catalyst 2 C API, for ParaView's own binaries and those of clusters.
//
// That API does not tell which ParaView it drives, nor why a script failed, nor before 5.13 that it
// did. So ParaView is given one script, augkwp_host.py, which runs the real ones and reports back.
// Any other implementation, which may run elsewhere or later, is given the real ones.
#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "insitu/backend.h"
#include "insitu/catalyst2/blueprint.h"
#include "insitu/catalyst2/simplices.h"

#include <mpi.h>
#include <string.h>

// What the host script reads and writes in place. Its class Mailbox has the same layout.
typedef struct {
    int paraview[2], vtk[2]; // major and minor version
    int rank_count;          // as ParaView sees it; 0 until the host has loaded
    const bool *chosen;      // null in the greeting, which loads only the host
    const char *channel_names[CHANNEL_COUNT];
    size_t cell_counts[CHANNEL_COUNT];
    char trouble[1 << 14];
} Mailbox;

// One step's channels, as Catalyst is handed them.
typedef struct {
    conduit_node *node;
    Dataset cut[CHANNEL_COUNT]; // those that had to be cut into simplices
} Parcel;

typedef struct {
    MPI_Comm communicator;
    size_t script_count;
    bool hosted;
    Mailbox mailbox;
    Parcel parcel;
} Session;

static void release_parcel(Parcel *parcel) {
    conduit_node_destroy(parcel->node);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        dataset_release(&parcel->cut[i]);
}

static void stop(void *handle) {
    Session *session = handle;
    conduit_node *nothing = conduit_node_create();
    catalyst_finalize(nothing);
    conduit_node_destroy(nothing);
    release_parcel(&session->parcel);
    free(session);
}

// Returns the list of its arguments.
static conduit_node *add_script(conduit_node *node, size_t index, const char *path) {
    char *key = text_format("catalyst/scripts/script%zu", index);
    conduit_node *script = conduit_node_fetch(node, key);
    free(key);
    conduit_node_set_path_char8_str(script, "filename", path);
    return conduit_node_fetch(script, "args");
}

static void append(conduit_node *list, const char *text) {
    conduit_node_set_char8_str(conduit_node_append(list), text);
}

static void add_host(conduit_node *node, const BackendSetup *setup, Mailbox *mailbox) {
    char *path = shipped_data("catalyst_scripts/augkwp_host.py"),
         *address = text_format("%p", (void *)mailbox);
    conduit_node *arguments = add_script(node, 0, path);
    append(arguments, address);
    append(arguments, setup->argument);
    for (size_t i = 0; i < setup->script_count; i++)
        append(arguments, setup->scripts[i]);
    free(address);
    free(path);
}

static const char *explain_start(enum catalyst_status status) {
    switch (status) {
    case catalyst_status_ok:
        return NULL;
    case catalyst_status_error_not_found:
        return "libcatalyst cannot load its implementation; set CATALYST_IMPLEMENTATION_PATHS to "
               "the folder of libcatalyst-paraview.so, and see that ldd finds all that it needs";
    case catalyst_status_error_not_catalyst:
    case catalyst_status_error_incomplete:
    case catalyst_status_error_unsupported_version:
        return "libcatalyst found an implementation that does not fit it; build with the "
               "libcatalyst that ParaView was built with";
    default:
        return "Catalyst's implementation was loaded, but did not start; CATALYST_DEBUG=1 and "
               "PARAVIEW_LOG_CATALYST_VERBOSITY=INFO make it tell more";
    }
}

static const char *initialize(Session *session, const BackendSetup *setup) {
    conduit_node *node = conduit_node_create();
    conduit_node_set_path_int64(node, "catalyst/mpi_comm", setup->communicator);
    if (session->hosted) {
        // With no name it would be the stub, which draws nothing.
        conduit_node_set_path_char8_str(node, "catalyst_load/implementation", "paraview");
        add_host(node, setup, &session->mailbox);
    }
    for (size_t i = 0; !session->hosted && i < setup->script_count; i++)
        append(add_script(node, i, setup->scripts[i]), setup->argument);
    enum catalyst_status status = catalyst_initialize(node);
    conduit_node_destroy(node);
    return explain_start(status);
}

static enum catalyst_status deliver(conduit_node *node, int64_t step, double time) {
    conduit_node_set_path_int64(node, "catalyst/state/timestep", step);
    conduit_node_set_path_float64(node, "catalyst/state/time", time);
    return catalyst_execute(node);
}

// A call without channels, since what they may hold depends on the answer.
static const char *greet_host(Session *session, int rank_count) {
    deliver(session->parcel.node, 0, 0);
    if (session->mailbox.rank_count == 0)
        return "ParaView started, but did not run augkwp_host.py; it must be 5.11 or later, and "
               "built with Python";
    return session->mailbox.rank_count == rank_count ? NULL : PARAVIEW_LACKS_MPI;
}

static const char *start(const BackendSetup *setup, void **handle) {
    const char *name = getenv("CATALYST_IMPLEMENTATION_NAME");
    Session *session = NEW(Session, 1);
    session->communicator = MPI_Comm_f2c(setup->communicator);
    session->script_count = setup->script_count;
    session->hosted = !name || !*name || strcmp(name, "paraview") == 0;
    const char *trouble = initialize(session, setup);
    if (trouble) {
        free(session);
        return trouble;
    }
    session->parcel.node = conduit_node_create();
    trouble = session->hosted ? greet_host(session, setup->rank_count) : NULL;
    if (trouble)
        stop(session);
    else
        *handle = session;
    return trouble;
}

// The API has no way to ask.
static bool is_due(void *handle, int64_t step, double time) {
    (void)handle, (void)step, (void)time;
    return true;
}

// Mixtures came with ParaView 5.12. All ranks decide alike, or their pieces would not conform.
static bool must_cut(const Session *session, const Dataset *dataset) {
    if (!session->hosted)
        return false;
    TypeSet types = types_of(dataset);
    MPI_Allreduce(MPI_IN_PLACE, &types, 1, MPI_UNSIGNED, MPI_BOR, session->communicator);
    const int *version = session->mailbox.paraview;
    if (version[0] == 5 && version[1] < 12)
        return is_mixture(types);
    return has_wedges_or_pyramids(types) && !blueprint_has_wedges();
}

static Parcel pack(Session *session, const Channel channels[CHANNEL_COUNT]) {
    Mailbox *mailbox = &session->mailbox;
    Parcel parcel = {conduit_node_create()};
    conduit_node *meshes = conduit_node_fetch(parcel.node, "catalyst/channels");
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        const Dataset *dataset = &channels[i].dataset;
        if (must_cut(session, dataset)) {
            parcel.cut[i] = cut_into_simplices(dataset);
            dataset = &parcel.cut[i];
        }
        describe_channel(conduit_node_fetch(meshes, channels[i].name), dataset,
                         vtk_turns_wedges(mailbox->vtk[0], mailbox->vtk[1]));
        mailbox->channel_names[i] = channels[i].name;
        mailbox->cell_counts[i] = dataset->cell_count;
    }
    return parcel;
}

// Without the host, the API runs all scripts or none.
static bool is_wanted(const Session *session, const BackendCall *call) {
    bool wanted = session->hosted;
    for (size_t i = 0; i < session->script_count; i++)
        wanted |= call->chosen[i];
    return wanted;
}

static const char *execute(void *handle, const BackendCall *call) {
    Session *session = handle;
    Parcel earlier = session->parcel; // ParaView holds on to it until it has the next
    if (call->channels)
        session->parcel = pack(session, call->channels);
    session->mailbox.chosen = call->chosen;
    bool failed = is_wanted(session, call) &&
                  deliver(session->parcel.node, call->step, call->time) != catalyst_status_ok;
    if (call->channels)
        release_parcel(&earlier);
    if (*session->mailbox.trouble)
        return session->mailbox.trouble;
    return failed ? "catalyst_execute() failed" : NULL;
}

__attribute__((visibility("default")))
const Backend augkwp_backend = {BACKEND_VERSION, start, is_due, execute, stop};
