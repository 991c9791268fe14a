// The back end on the Catalyst 2 C API, for ParaView's own binaries and those of clusters. Channels
// go as meshes of the Conduit Mesh Blueprint, which point into their arrays.
#include "insitu/backend.h"

#include <catalyst.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    size_t script_count;
    conduit_node *call; // kept, since it holds the channels
} Session;

// The Blueprint's names for VTK's cell types.
static const char *const shape_names[] = {
    [1] = "point", [3] = "line", [5] = "tri",    [9] = "quad",
    [10] = "tet",  [12] = "hex", [13] = "wedge", [14] = "pyramid"};
enum { POINT = 1, HEX = 12, TYPE_COUNT = sizeof shape_names / sizeof *shape_names };

static const char *start(const BackendSetup *setup, void **handle) {
    conduit_node *node = conduit_node_create();
    if (!getenv("CATALYST_IMPLEMENTATION_NAME")) // or it would be the stub, which draws nothing
        conduit_node_set_path_char8_str(node, "catalyst_load/implementation", "paraview");
    conduit_node_set_path_int64(node, "catalyst/mpi_comm", setup->communicator);
    for (size_t i = 0; i < setup->script_count; i++) {
        char path[64];
        snprintf(path, sizeof path, "catalyst/scripts/script%zu", i);
        conduit_node *script = conduit_node_fetch(node, path);
        conduit_node_set_path_char8_str(script, "filename", setup->scripts[i]);
        conduit_node_set_char8_str(conduit_node_append(conduit_node_fetch(script, "args")),
                                   setup->argument);
    }
    enum catalyst_status status = catalyst_initialize(node);
    conduit_node_destroy(node);
    Session *session = *handle = status == catalyst_status_ok ? malloc(sizeof *session) : NULL;
    if (!session)
        return "libcatalyst cannot start ParaView; set CATALYST_IMPLEMENTATION_PATHS to the folder "
               "of libcatalyst-paraview.so";
    *session = (Session){setup->script_count, conduit_node_create()};
    return NULL;
}

// The API has no way to ask.
static bool is_due(void *handle, int64_t step, double time) {
    (void)handle, (void)step, (void)time;
    return true;
}

static void describe_vectors(conduit_node *values, double *interleaved, size_t count) {
    static const char *const axes[] = {"x", "y", "z"};
    const conduit_index_t size = sizeof(double);
    for (int k = 0; k < 3; k++)
        conduit_node_set_path_external_float64_ptr_detailed(
            values, axes[k], interleaved, (conduit_index_t)count, k * size, 3 * size, size,
            CONDUIT_ENDIANNESS_DEFAULT_ID);
}

static void describe_mixed_cells(conduit_node *elements, const Dataset *dataset,
                                 const bool *present) {
    conduit_index_t count = (conduit_index_t)dataset->cell_count;
    conduit_node_set_path_char8_str(elements, "shape", "mixed");
    for (int type = 0; type < TYPE_COUNT; type++)
        if (present[type])
            conduit_node_set_path_int32(conduit_node_fetch(elements, "shape_map"),
                                        shape_names[type], type);
    conduit_node_set_path_external_uint8_ptr(elements, "shapes", dataset->types, count);
    conduit_node_set_path_external_int64_ptr(elements, "offsets", dataset->offsets, count);
    conduit_node_set_path_int64_ptr(elements, "sizes", dataset->offsets + 1, count);
    conduit_int64 *sizes = conduit_node_fetch_path_as_int64_ptr(elements, "sizes");
    for (conduit_index_t i = 0; i < count; i++)
        sizes[i] -= dataset->offsets[i];
}

static void describe_cells(conduit_node *elements, const Dataset *dataset) {
    bool present[TYPE_COUNT] = {0}, mixed = false;
    uint8_t first = dataset->cell_count > 0 ? dataset->types[0] : POINT;
    for (size_t i = 0; i < dataset->cell_count; i++) {
        present[dataset->types[i]] = true;
        mixed |=
            dataset->types[i] != first || first > HEX; // older Blueprints have the last two only so
    }
    if (mixed)
        describe_mixed_cells(elements, dataset, present);
    else
        conduit_node_set_path_char8_str(elements, "shape", shape_names[first]);
    conduit_node_set_path_external_int64_ptr(elements, "connectivity", dataset->connectivity,
                                             dataset->offsets[dataset->cell_count]);
}

static void describe_field(conduit_node *field, const Dataset *dataset, const DataArray *array) {
    size_t count = array->on_points ? dataset->point_count : dataset->cell_count;
    conduit_node_set_path_char8_str(field, "association", array->on_points ? "vertex" : "element");
    conduit_node_set_path_char8_str(field, "topology", "mesh");
    conduit_node *values = conduit_node_fetch(field, "values");
    if (array->components == 3)
        describe_vectors(values, array->values, count);
    else if (array->type == VALUE_FLOAT64)
        conduit_node_set_external_float64_ptr(values, array->values, (conduit_index_t)count);
    else if (array->type == VALUE_INT64)
        conduit_node_set_external_int64_ptr(values, array->values, (conduit_index_t)count);
    else
        conduit_node_set_external_uint8_ptr(values, array->values, (conduit_index_t)count);
}

static void describe_channel(conduit_node *channel, const Dataset *dataset) {
    conduit_node_set_path_char8_str(channel, "type", "mesh");
    conduit_node *mesh = conduit_node_fetch(channel, "data");
    conduit_node_set_path_char8_str(mesh, "coordsets/points/type", "explicit");
    describe_vectors(conduit_node_fetch(mesh, "coordsets/points/values"), dataset->points,
                     dataset->point_count);
    conduit_node_set_path_char8_str(mesh, "topologies/mesh/type", "unstructured");
    conduit_node_set_path_char8_str(mesh, "topologies/mesh/coordset", "points");
    describe_cells(conduit_node_fetch(mesh, "topologies/mesh/elements"), dataset);
    for (const DataArray *array = dataset->arrays; array < dataset->arrays + dataset->array_count;
         array++)
        describe_field(conduit_node_fetch(conduit_node_fetch(mesh, "fields"), array->name), dataset,
                       array);
}

// The API runs all scripts or none.
static const char *execute(void *handle, const BackendCall *call) {
    Session *session = handle;
    if (call->channels) {
        conduit_node_destroy(session->call);
        session->call = conduit_node_create();
        conduit_node *channels = conduit_node_fetch(session->call, "catalyst/channels");
        for (int i = 0; i < CHANNEL_COUNT; i++)
            describe_channel(conduit_node_fetch(channels, call->channels[i].name),
                             &call->channels[i].dataset);
    }
    conduit_node_set_path_int64(session->call, "catalyst/state/timestep", call->step);
    conduit_node_set_path_float64(session->call, "catalyst/state/time", call->time);
    bool any = false;
    for (size_t i = 0; i < session->script_count; i++)
        any |= call->chosen[i];
    bool failed = any && catalyst_execute(session->call) != catalyst_status_ok;
    return failed ? "catalyst_execute() failed" : NULL;
}

static void stop(void *handle) {
    Session *session = handle;
    conduit_node *nothing = conduit_node_create();
    catalyst_finalize(nothing);
    conduit_node_destroy(nothing);
    conduit_node_destroy(session->call);
    free(session);
}

const Backend augkwp_backend = {BACKEND_VERSION, start, is_due, execute, stop};
