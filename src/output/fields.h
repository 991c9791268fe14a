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

// Means with little noise: the run's averages once they are the longer, and else the moving ones.
typedef struct {
    double running_density;
    Vec3 running_velocity;
    double running_temperature, running_particle_ratio, running_steps;
} RunningFields;

typedef struct {
    Vec3 velocity;
    double weight;
    int64_t collisionless;
} ParticleFields;

typedef struct {
    WallValues values;
    double window; // see Window's length
    int64_t boundary;
    double running_pressure;
    Vec3 running_shear;
    double running_heat_flux, running_steps;
} WallFields;

// A member of one of those records.
typedef struct {
    const char *name; // null ends a table
    ValueType type;
    int components;
    size_t offset;
} Field;

#define FIELD(Record, member, type, components)                                                    \
    { #member, type, components, offsetof(Record, member) }

extern const Field cell_fields[], running_fields[], particle_fields[], wall_fields[];

// The span that `mean.pvtu` or a plain step shows, and that of the running means.
MakeupSpan mean_span(const Solver *solver, bool mean);
MakeupSpan running_span(const Solver *solver);

CellFields span_cell_fields(const Solver *solver, LocalIndex cell, MakeupSpan span);

static inline CellFields derive_cell_fields(const Solver *solver, LocalIndex cell) {
    return span_cell_fields(solver, cell, MAKEUP_NOW);
}

RunningFields derive_running_fields(const Solver *solver, LocalIndex cell);
WallFields derive_wall_fields(const Solver *solver, LocalIndex wall);

// One component of a field, from its record.
double field_value(const Field *field, const void *record, int component);

// Adds every field of a table to a dataset, from a record for each of its points or cells.
void fields_add(Dataset *dataset, const Field *table, const void *records, size_t record_size,
                bool on_points);
