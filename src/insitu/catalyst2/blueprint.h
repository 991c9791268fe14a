// A dataset as a mesh of the Conduit Mesh Blueprint, which points into its arrays.
#pragma once

#include "insitu/builds.h"

#include <catalyst.h>
#include <conduit_blueprint.h>

// The Blueprint's names for VTK's cell types.
static const char *const shape_names[] = {
    [1] = "point", [3] = "line", [5] = "tri",    [9] = "quad",
    [10] = "tet",  [12] = "hex", [13] = "wedge", [14] = "pyramid"};
enum { POINT = 1, TYPE_COUNT = sizeof shape_names / sizeof *shape_names };

typedef unsigned TypeSet; // a bit for each of them

static TypeSet types_of(const Dataset *dataset) {
    TypeSet types = 0;
    for (size_t i = 0; i < dataset->cell_count; i++)
        types |= 1U << dataset->types[i];
    return types;
}

static bool has_wedges_or_pyramids(TypeSet types) {
    return types >= 1U << WEDGE_TYPE;
}

// ParaView 5 takes those two only as a mixture, even if they are alone.
static bool is_mixture(TypeSet types) {
    return __builtin_popcount(types) > 1 || has_wedges_or_pyramids(types);
}

static void describe_vectors(conduit_node *values, double *interleaved, size_t count) {
    static const char *const axes[] = {"x", "y", "z"};
    const conduit_index_t size = sizeof(double);
    for (int k = 0; k < 3; k++)
        conduit_node_set_path_external_float64_ptr_detailed(
            values, axes[k], interleaved, (conduit_index_t)count, k * size, 3 * size, size,
            CONDUIT_ENDIANNESS_DEFAULT_ID);
}

static void describe_mixed_cells(conduit_node *elements, const Dataset *dataset, TypeSet types) {
    conduit_index_t count = (conduit_index_t)dataset->cell_count;
    conduit_node_set_path_char8_str(elements, "shape", "mixed");
    for (int type = 0; type < TYPE_COUNT; type++)
        if (types >> type & 1)
            conduit_node_set_path_int32(conduit_node_fetch(elements, "shape_map"),
                                        shape_names[type], type);
    conduit_node_set_path_external_uint8_ptr(elements, "shapes", dataset->types, count);
    conduit_node_set_path_external_int64_ptr(elements, "offsets", dataset->offsets, count);
    conduit_node_set_path_int64_ptr(elements, "sizes", dataset->offsets + 1, count);
    conduit_int64 *sizes = conduit_node_fetch_path_as_int64_ptr(elements, "sizes");
    for (conduit_index_t i = 0; i < count; i++)
        sizes[i] -= dataset->offsets[i];
}

static void describe_cells(conduit_node *elements, const Dataset *dataset, bool turns_wedges) {
    TypeSet types = types_of(dataset);
    if (is_mixture(types))
        describe_mixed_cells(elements, dataset, types);
    else
        conduit_node_set_path_char8_str(elements, "shape",
                                        shape_names[types ? dataset->types[0] : POINT]);
    conduit_node *connectivity = conduit_node_fetch(elements, "connectivity");
    conduit_index_t corners = dataset->offsets[dataset->cell_count];
    if (turns_wedges && (types >> WEDGE_TYPE & 1)) {
        conduit_node_set_int64_ptr(connectivity, dataset->connectivity, corners);
        turn_wedges(dataset, conduit_node_as_int64_ptr(connectivity));
    } else {
        conduit_node_set_external_int64_ptr(connectivity, dataset->connectivity, corners);
    }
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

static void describe_channel(conduit_node *channel, const Dataset *dataset, bool turns_wedges) {
    conduit_node_set_path_char8_str(channel, "type", "mesh");
    conduit_node *mesh = conduit_node_fetch(channel, "data");
    conduit_node_set_path_char8_str(mesh, "coordsets/points/type", "explicit");
    describe_vectors(conduit_node_fetch(mesh, "coordsets/points/values"), dataset->points,
                     dataset->point_count);
    conduit_node_set_path_char8_str(mesh, "topologies/mesh/type", "unstructured");
    conduit_node_set_path_char8_str(mesh, "topologies/mesh/coordset", "points");
    describe_cells(conduit_node_fetch(mesh, "topologies/mesh/elements"), dataset, turns_wedges);
    for (const DataArray *array = dataset->arrays; array < dataset->arrays + dataset->array_count;
         array++)
        describe_field(conduit_node_fetch(conduit_node_fetch(mesh, "fields"), array->name), dataset,
                       array);
}

// The Conduit in libcatalyst may be older than wedges and pyramids, whichever ParaView it loads.
static bool blueprint_has_wedges(void) {
    const Dataset wedge = {6,
                           1,
                           (double[18]){0},
                           (int64_t[]){0, 6},
                           (int64_t[]){0, 1, 2, 3, 4, 5},
                           (uint8_t[]){WEDGE_TYPE}};
    conduit_node *channel = conduit_node_create(), *findings = conduit_node_create();
    describe_channel(channel, &wedge, false);
    bool valid = conduit_blueprint_verify("mesh", conduit_node_fetch(channel, "data"), findings);
    conduit_node_destroy(findings);
    conduit_node_destroy(channel);
    return valid;
}
