// The particles of one rank, in single precision. Each cell keeps its own in a block of aligned
// columns, where they are moved in place. Their order within a cell is part of the state, and does
// not depend on the partition.
#pragma once

#include "base/vector_math.h"
#include "mesh/mesh.h"
#include "solver/scalar_state.h"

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
    Float4 *side; // the carried scalars, a row of `side_quads` for each particle
    int side_quads;
} ParticleSpan;

typedef struct {
    float *values; // one column after the other, each `capacity` long; then the scalars' rows
    uint32_t count, capacity;
    uint32_t busiest; // the most that room was asked for since the arena was packed
} ParticleBlock;

typedef struct {
    ParticleBlock *cells;
    LocalIndex cell_count;
    float *arena; // holds the blocks, mostly in the order of their cells
    size_t arena_used, arena_size;
    int column_count, column_of[PARTICLE_VALUES]; // -1 for a value that is not stored
    int side_width, side_quads;
} Particles;

void particles_create(Particles *particles, LocalIndex cells, bool has_z, bool has_internal,
                      int side_width);
void particles_release(Particles *particles);

// Gives a cell a new block, for `count` particles and some to spare. Other blocks may move.
void particles_grow(Particles *particles, LocalIndex cell, size_t count);
void particles_scale_masses(Particles *particles, LocalIndex cell, float factor);

// Scales a cell's masses by `compression`, and takes each velocity v to stretch v + offset.
// Internal energies go with the square of that stretch.
void particles_transform(Particles *particles, LocalIndex cell, double compression, double stretch,
                         Vec3 offset);

// values[i] = factor values[i] + offset
void column_stretch(float *values, size_t count, double factor, double offset);

Particle particles_get(const Particles *particles, LocalIndex cell, uint32_t index);

// All particles in order, and the count of each cell. The results belong to the caller.
Particle *particles_pack(const Particles *particles, uint32_t **counts, size_t *total);

// Fills empty cells from such a list.
void particles_unpack(Particles *particles, const uint32_t *counts, const Particle *list);

// The same for one side column of the particles that are there.
float *particles_pack_side(const Particles *particles, int column);
void particles_unpack_side(Particles *particles, int column, const float *list);

// What one particle takes in a block.
size_t particle_floats(const Particles *particles);

size_t particles_count(const Particles *particles);

INLINE uint32_t particles_in_cell(const Particles *particles, LocalIndex cell) {
    return particles->cells[cell].count;
}

INLINE void particles_clear_cell(Particles *particles, LocalIndex cell) {
    particles->cells[cell].count = 0;
}

// For a cell that has a block.
INLINE ParticleSpan particles_span(const Particles *particles, LocalIndex cell) {
    ParticleBlock block = particles->cells[cell];
    ParticleSpan span = {
        .side = (Float4 *)(block.values + (size_t)particles->column_count * block.capacity),
        .side_quads = particles->side_quads};
#pragma GCC unroll 8
    for (int v = 0; v < PARTICLE_VALUES; v++)
        span.columns[v] = particles->column_of[v] < 0
                              ? NULL
                              : block.values + (size_t)particles->column_of[v] * block.capacity;
    return span;
}

// A cell's particles, with room for `count` of them and a vector's worth of padding.
INLINE ParticleSpan particles_room(Particles *particles, LocalIndex cell, size_t count) {
    if (count + LANES > particles->cells[cell].capacity)
        particles_grow(particles, cell, count);
    uint32_t *busiest = &particles->cells[cell].busiest;
    *busiest = count > *busiest ? (uint32_t)count : *busiest;
    return particles_span(particles, cell);
}

// Asks for the particles from `first` up to `end`, or the first few hundred of them.
INLINE void particles_prefetch(const Particles *particles, LocalIndex cell, uint32_t first,
                               uint32_t end) {
    ParticleBlock block = particles->cells[cell];
    for (size_t i = (size_t)first / LANES * LANES; i < end && i < first + 256 && i < block.capacity;
         i += LANES) {
        size_t columns = (size_t)particles->column_count,
               row = QUAD * (size_t)particles->side_quads;
        for (size_t column = 0; column < columns; column++)
            __builtin_prefetch(block.values + column * block.capacity + i, 1);
        for (size_t line = 0; line < row; line++)
            __builtin_prefetch(block.values + columns * block.capacity + i * row + line * LANES, 1);
    }
}

// Asks for the masses and scalars of a cell's first few hundred particles.
INLINE void particles_prefetch_scalars(const Particles *particles, LocalIndex cell) {
    size_t count = particles->cells[cell].count < 256 ? particles->cells[cell].count : 256;
    if (count == 0)
        return;
    ParticleSpan span = particles_span(particles, cell);
    prefetch(span.columns[PARTICLE_MASS], count * sizeof(float));
    prefetch(span.side, count * (size_t)span.side_quads * sizeof(Float4));
}

INLINE bool span_has(const ParticleSpan *span, int value) {
    return (value != PARTICLE_Z && value != PARTICLE_INTERNAL) || span->columns[value];
}
INLINE float span_value(const ParticleSpan *span, int value, size_t index) {
    return span_has(span, value) ? span->columns[value][index] : 0;
}

INLINE Float4 *span_row(const ParticleSpan *span, size_t index) {
    return span->side + index * (size_t)span->side_quads;
}

INLINE float *span_scalar(const ParticleSpan *span, size_t index, int column) {
    return (float *)span_row(span, index) + column;
}

// A plain loop would become a call of memcpy().
INLINE void copy_row(Float4 *to, const Float4 *from, int quads) {
#pragma GCC unroll 3
    for (int q = 0; q < MAX_QUADS; q++)
        if (q < quads)
            to[q] = from[q];
}

INLINE Float4 span_four(const ParticleSpan *span, int first, size_t index) {
    return (Float4){span_value(span, first, index), span_value(span, first + 1, index),
                    span_value(span, first + 2, index), span_value(span, first + 3, index)};
}

INLINE Particle span_get(const ParticleSpan *span, size_t index) {
    return (Particle){.place = span_four(span, PARTICLE_X, index),
                      .motion = span_four(span, PARTICLE_U, index)};
}

INLINE void span_set(const ParticleSpan *span, size_t index, const Particle *particle) {
#pragma GCC unroll 8
    for (int v = 0; v < PARTICLE_VALUES; v++)
        if (span_has(span, v))
            span->columns[v][index] = particle->values[v];
}

INLINE void span_move_values(const ParticleSpan *span, size_t to, size_t from) {
#pragma GCC unroll 8
    for (int v = 0; v < PARTICLE_VALUES; v++)
        if (span_has(span, v))
            span->columns[v][to] = span->columns[v][from];
}

INLINE void span_move(const ParticleSpan *span, size_t to, size_t from) {
    span_move_values(span, to, from);
    copy_row(span_row(span, to), span_row(span, from), span->side_quads);
}

// Takes out the particles of a rising list; the last ones fill the gaps. Returns the new count.
INLINE uint32_t span_remove(const ParticleSpan *span, uint32_t count, const uint32_t *listed,
                            uint32_t removed) {
    for (uint32_t i = span->side_quads > 0 ? removed : 0, last = count; i > 0;)
        copy_row(span_row(span, listed[--i]), span_row(span, --last), span->side_quads);
    while (removed > 0)
        span_move_values(span, listed[--removed], --count);
    return count;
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
