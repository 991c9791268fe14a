#include "output/dataset.h"

#include "base/memory.h"
#include "mesh/shape.h"

#include <assert.h>
#include <stdio.h>

void dataset_create(Dataset *dataset, size_t points, size_t cells, size_t corners) {
    *dataset = (Dataset){.point_count = points,
                         .cell_count = cells,
                         .points = NEW(double, 3 * points),
                         .offsets = NEW(int64_t, cells + 1),
                         .connectivity = NEW(int64_t, corners),
                         .types = NEW(uint8_t, cells)};
}

void dataset_create_cloud(Dataset *dataset, size_t points) {
    dataset_create(dataset, points, points, points);
    for (size_t i = 0; i < points; i++) {
        dataset->connectivity[i] = (int64_t)i;
        dataset->offsets[i + 1] = (int64_t)i + 1;
        dataset->types[i] = vtk_cell_types[SHAPE_POINT];
    }
}

void dataset_release(Dataset *dataset) {
    free(dataset->points);
    free(dataset->offsets);
    free(dataset->connectivity);
    free(dataset->types);
    for (int a = 0; a < dataset->array_count; a++)
        free(dataset->arrays[a].values);
    *dataset = (Dataset){0};
}

size_t data_array_bytes(const Dataset *dataset, const DataArray *array) {
    return (array->on_points ? dataset->point_count : dataset->cell_count) *
           (size_t)array->components * (array->type == VALUE_UINT8 ? 1 : 8);
}

void *dataset_add(Dataset *dataset, const char *name, ValueType type, int components,
                  bool on_points) {
    assert(dataset->array_count < MAX_DATA_ARRAYS);
    DataArray *array = &dataset->arrays[dataset->array_count++];
    *array = (DataArray){"", type, components, on_points, NULL};
    snprintf(array->name, sizeof array->name, "%s", name);
    return array->values = allocate(data_array_bytes(dataset, array), 1);
}
