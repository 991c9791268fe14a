// One rank's piece of an unstructured grid, laid out as VTK wants it. VTU files and Catalyst are
// both fed from these. Also read by the C++ module.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { VALUE_FLOAT64, VALUE_INT64, VALUE_UINT8 } ValueType;

enum { MAX_ARRAY_NAME = 48 };

typedef struct {
    char name[MAX_ARRAY_NAME];
    ValueType type;
    int components;
    bool on_points; // otherwise on cells
    void *values;
} DataArray;

enum { MAX_DATA_ARRAYS = 56 };

typedef struct {
    size_t point_count, cell_count;
    double *points;        // x, y, z of each
    int64_t *offsets;      // [cell_count + 1], into connectivity
    int64_t *connectivity; // point indices
    uint8_t *types;        // VTK cell types
    int array_count;
    DataArray arrays[MAX_DATA_ARRAYS];
} Dataset;

// Allocates the geometry, zeroed.
void dataset_create(Dataset *dataset, size_t points, size_t cells, size_t corners);
void dataset_create_cloud(Dataset *dataset, size_t points); // each a cell of its own
void dataset_release(Dataset *dataset);

// Adds a zeroed array and returns its values.
void *dataset_add(Dataset *dataset, const char *name, ValueType type, int components,
                  bool on_points);

size_t data_array_bytes(const Dataset *dataset, const DataArray *array);
