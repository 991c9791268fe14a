// The particles of one rank: single precision, sorted by cell, in structures of arrays.
//
// A cell's particles are those that stayed in it, then those that arrived in the last step. The
// arrivals wait as whole records and join the columns when their cell next flies, so that a step
// reads and writes each particle once. The order within a cell is part of the state, and does not
// depend on the partition.
#pragma once

#include "base/quad.h"
#include "mesh/mesh.h"

// clang-format off
typedef enum {
    PARTICLE_X, PARTICLE_Y, PARTICLE_Z, // from the cell's centroid, m
    PARTICLE_MASS,                      // in Scales.mass_unit
    PARTICLE_U, PARTICLE_V, PARTICLE_W, // m/s
    PARTICLE_INTERNAL,                  // e = xi^2/2, m2/s2
    PARTICLE_VALUES
} ParticleValue;
// clang-format on

typedef union {
    float values[PARTICLE_VALUES];
    struct {
        Float4 place, motion; // the first four values, and the rest
    };
} Particle;

// Consecutive particles, a column for each value. The columns of values that are always zero (z in
// 2D, e in a monatomic gas) are null.
typedef struct {
    float *columns[PARTICLE_VALUES];
} ParticleSpan;

typedef struct {
    size_t start;
    uint32_t count;
} ParticleRange;

typedef struct {
    ParticleSpan all;
    size_t count, capacity;
    ParticleRange *cells;
} ParticleStore;

typedef struct {
    ParticleStore stayed;
    ParticleStore next;      // becomes `stayed` at the end of a step
    ARRAY(Particle) arrived; // with room for three more, which are read but not used
    ParticleRange *arrived_cells;
} Particles;

void particles_create(Particles *particles, LocalIndex cells, bool has_z, bool has_internal);
void particles_release(Particles *particles);

static inline uint32_t particles_in_cell(const Particles *particles, LocalIndex cell) {
    return particles->stayed.cells[cell].count + particles->arrived_cells[cell].count;
}

static inline void particles_clear_cell(Particles *particles, LocalIndex cell) {
    particles->stayed.cells[cell].count = particles->arrived_cells[cell].count = 0;
}

Particle particles_get(const Particles *particles, LocalIndex cell, uint32_t index);

// Copies a cell's particles to `to`, which needs room for LANES more.
void particles_gather(const Particles *particles, LocalIndex cell, const ParticleSpan *to);

void particles_scale_masses(Particles *particles, float factor);

// All particles in order, and the count of each cell. The results belong to the caller.
Particle *particles_pack(const Particles *particles, LocalIndex cells, uint32_t **counts,
                         size_t *total);

// Fills newly created stores from such a list.
void particles_unpack(Particles *particles, LocalIndex cells, const uint32_t *counts,
                      const Particle *list);

// The free end of a store, with room for `count` particles and two vectors' worth of padding.
ParticleSpan store_room(ParticleStore *store, size_t count);

// Makes the first `count` particles of the free end those of `cell`.
static inline void store_commit(ParticleStore *store, LocalIndex cell, uint32_t count) {
    store->cells[cell] = (ParticleRange){store->count, count};
    store->count += count;
}

INLINE bool span_has(const ParticleSpan *span, int value) {
    return (value != PARTICLE_Z && value != PARTICLE_INTERNAL) || span->columns[value];
}
INLINE float span_value(const ParticleSpan *span, int value, size_t index) {
    return span_has(span, value) ? span->columns[value][index] : 0;
}

INLINE Float4 span_four(const ParticleSpan *span, int first, size_t index) {
    return (Float4){span_value(span, first, index), span_value(span, first + 1, index),
                    span_value(span, first + 2, index), span_value(span, first + 3, index)};
}

INLINE Particle span_get(const ParticleSpan *span, size_t index) {
    return (Particle){.place = span_four(span, PARTICLE_X, index),
                      .motion = span_four(span, PARTICLE_U, index)};
}

INLINE void span_move(const ParticleSpan *span, size_t to, size_t from) {
#pragma GCC unroll 8
    for (int v = 0; v < PARTICLE_VALUES; v++)
        if (span_has(span, v))
            span->columns[v][to] = span->columns[v][from];
}

INLINE Vec3 particle_vector(const Particle *p, ParticleValue first) {
    return (Vec3){p->values[first], p->values[first + 1], p->values[first + 2]};
}

INLINE void particle_set_vector(Particle *p, ParticleValue first, Vec3 vector) {
    p->values[first] = (float)vector.x;
    p->values[first + 1] = (float)vector.y;
    p->values[first + 2] = (float)vector.z;
}

// Per unit mass.
INLINE double particle_energy(const Particle *p) {
    Vec3 velocity = particle_vector(p, PARTICLE_U);
    return dot(velocity, velocity) / 2 + p->values[PARTICLE_INTERNAL];
}
