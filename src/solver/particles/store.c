#include "solver/particles/store.h"

#include <string.h>

void particles_create(Particles *particles, LocalIndex cells, bool has_z, bool has_internal,
                      int side_width) {
    *particles = (Particles){.cells = NEW(ParticleBlock, (size_t)cells),
                             .cell_count = cells,
                             .side_width = side_width,
                             .side_quads = (side_width + QUAD - 1) / QUAD};
    for (int v = 0; v < PARTICLE_VALUES; v++) {
        bool used = (v != PARTICLE_Z || has_z) && (v != PARTICLE_INTERNAL || has_internal);
        particles->column_of[v] = used ? particles->column_count++ : -1;
    }
}

size_t particle_floats(const Particles *particles) {
    return (size_t)particles->column_count + QUAD * (size_t)particles->side_quads;
}

void particles_release(Particles *particles) {
    free(particles->arena);
    free(particles->cells);
    *particles = (Particles){0};
}

static size_t capacity_for(size_t count) {
    size_t capacity = whole_lanes(count + count / 4 + LANES);
    return capacity % 256 == 0 ? capacity + LANES
                               : capacity; // or the columns would share cache sets
}

// Moves a cell's block to the free end of the arena.
static void move_block(Particles *particles, ParticleBlock *block, size_t capacity) {
    size_t columns = (size_t)particles->column_count;
    float *values = particles->arena + particles->arena_used;
    for (size_t column = 0; column < columns && block->count > 0; column++)
        memcpy(values + column * capacity, block->values + column * block->capacity,
               block->count * sizeof(float));
    if (block->count > 0)
        memcpy(values + columns * capacity, block->values + columns * block->capacity,
               block->count * (size_t)particles->side_quads * sizeof(Float4));
    particles->arena_used += particle_floats(particles) * capacity;
    block->values = values;
    block->capacity = (uint32_t)capacity;
}

// Counts swing from step to step, and within one, so a block shrinks only when it has long been
// mostly empty.
static size_t kept_capacity(const ParticleBlock *block) {
    size_t ample = block->busiest > 0 ? capacity_for(2 * (size_t)block->busiest) : 0;
    return block->capacity < ample ? block->capacity : ample;
}

// Puts the blocks back in the order of the cells, in a new arena with room for `spare` more
// particles.
static void repack(Particles *particles, size_t spare) {
    size_t total = 0;
    for (ParticleBlock *block = particles->cells; block < particles->cells + particles->cell_count;
         block++)
        total += kept_capacity(block);
    float *old = particles->arena;
    particles->arena_size = (total + total / 8 + 2 * spare) * particle_floats(particles);
    particles->arena = NEW(float, particles->arena_size);
    particles->arena_used = 0;
    for (ParticleBlock *block = particles->cells; block < particles->cells + particles->cell_count;
         block++) {
        move_block(particles, block, kept_capacity(block));
        block->busiest = block->count;
    }
    free(old);
}

void particles_grow(Particles *particles, LocalIndex cell, size_t count) {
    size_t capacity = capacity_for(count);
    if (particles->arena_used + capacity * particle_floats(particles) > particles->arena_size)
        repack(particles, capacity);
    move_block(particles, &particles->cells[cell], capacity);
}

Particle particles_get(const Particles *particles, LocalIndex cell, uint32_t index) {
    ParticleSpan span = particles_span(particles, cell);
    return span_get(&span, index);
}

Particle *particles_pack(const Particles *particles, uint32_t **counts, size_t *total) {
    *counts = NEW(uint32_t, (size_t)particles->cell_count);
    *total = 0;
    for (LocalIndex cell = 0; cell < particles->cell_count; cell++)
        *total += (*counts)[cell] = particles_in_cell(particles, cell);
    Particle *list = NEW(Particle, *total), *next = list;
    for (LocalIndex cell = 0; cell < particles->cell_count; cell++)
        for (uint32_t i = 0; i < (*counts)[cell]; i++)
            *next++ = particles_get(particles, cell, i);
    return list;
}

void particles_unpack(Particles *particles, const uint32_t *counts, const Particle *list) {
    for (LocalIndex cell = 0; cell < particles->cell_count; cell++) {
        if (counts[cell] == 0)
            continue;
        ParticleSpan span = particles_room(particles, cell, counts[cell]);
        for (uint32_t i = 0; i < counts[cell]; i++)
            span_set(&span, i, list++);
        memset(span.side, 0, counts[cell] * (size_t)span.side_quads * sizeof *span.side);
        particles->cells[cell].count = counts[cell];
    }
}

size_t particles_count(const Particles *particles) {
    size_t count = 0;
    for (LocalIndex cell = 0; cell < particles->cell_count; cell++)
        count += particles_in_cell(particles, cell);
    return count;
}

float *particles_pack_side(const Particles *particles, int column) {
    float *list = NEW(float, particles_count(particles)), *next = list;
    for (LocalIndex cell = 0; cell < particles->cell_count; cell++)
        for (uint32_t i = 0; i < particles_in_cell(particles, cell); i++) {
            ParticleSpan span = particles_span(particles, cell);
            *next++ = *span_scalar(&span, i, column);
        }
    return list;
}

void particles_unpack_side(Particles *particles, int column, const float *list) {
    for (LocalIndex cell = 0; cell < particles->cell_count; cell++)
        for (uint32_t i = 0; i < particles_in_cell(particles, cell); i++) {
            ParticleSpan span = particles_span(particles, cell);
            *span_scalar(&span, i, column) = *list++;
        }
}

void column_stretch(float *values, size_t count, double factor, double offset) {
    float a = (float)factor, b = (float)offset;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        values[i] = a * values[i] + b;
}

void particles_transform(Particles *particles, LocalIndex cell, double compression, double stretch,
                         Vec3 offset) {
    size_t count = particles_in_cell(particles, cell);
    if (count == 0)
        return;
    ParticleSpan span = particles_span(particles, cell);
    column_stretch(span.columns[PARTICLE_MASS], count, compression, 0);
    column_stretch(span.columns[PARTICLE_U], count, stretch, offset.x);
    column_stretch(span.columns[PARTICLE_V], count, stretch, offset.y);
    column_stretch(span.columns[PARTICLE_W], count, stretch, offset.z);
    if (span.columns[PARTICLE_INTERNAL])
        column_stretch(span.columns[PARTICLE_INTERNAL], count, square(stretch), 0);
}

void particles_scale_masses(Particles *particles, LocalIndex cell, float factor) {
    uint32_t count = particles_in_cell(particles, cell);
    if (count > 0)
        column_stretch(particles_span(particles, cell).columns[PARTICLE_MASS], count, factor, 0);
}
