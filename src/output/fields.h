// The one table of fields. It feeds the VTU files and Catalyst; docs/outputs.md describes the same
// fields, and a test holds it to that.
#pragma once

#include "output/dataset.h"
#include "solver/solver.h"

typedef struct {
    double density;
    Vec3 velocity;
    double temperature, pressure, mach;
    double particle_ratio, particle_count;
    double eta, kn_gll, kn_lambda, kn_local, dt_over_tau;
    double volume;
    int64_t switch_count, rank, cell_id;
} CellFields;

typedef struct {
    Vec3 velocity;
    double weight;
    int64_t collisionless;
} ParticleFields;

typedef struct {
    WallValues values;
    double window; // see Window's length
    int64_t boundary;
} WallFields;

// A member of one of those records.
typedef struct {
    const char *name; // null ends a table
    ValueType type;
    int components;
    size_t offset;
} Field;

extern const Field cell_fields[], particle_fields[], wall_fields[];

CellFields derive_cell_fields(const Solver *solver, LocalIndex cell, const Observed *observed);

// One component of a field, from its record.
double field_value(const Field *field, const void *record, int component);

// Adds every field of a table to a dataset, from a record for each of its points or cells.
void fields_add(Dataset *dataset, const Field *table, const void *records, size_t record_size,
                bool on_points);
