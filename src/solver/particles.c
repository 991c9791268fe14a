#include "solver/particles.h"

#include "base/vector_math.h"

#include <string.h>

enum { PADDING = 2 * LANES, PAGE = 4096 / sizeof(float) };

// All columns share one block. They start at different places of a page, or they would compete for
// the same few cache sets.
static void store_resize(ParticleStore *store, size_t capacity, bool has_z, bool has_internal) {
    size_t stride = (capacity / PAGE + 1) * PAGE + PAGE / PARTICLE_VALUES;
    ParticleSpan old = store->all;
    float *column = reallocate(NULL, stride * ((size_t)PARTICLE_VALUES - !has_z - !has_internal),
                               sizeof(float));
    for (int v = 0; v < PARTICLE_VALUES; v++) {
        if ((v == PARTICLE_Z && !has_z) || (v == PARTICLE_INTERNAL && !has_internal))
            continue;
        store->all.columns[v] = column;
        if (store->count > 0)
            memcpy(column, old.columns[v], store->count * sizeof(float));
        column += stride;
    }
    store->capacity = stride;
    free(old.columns[0]);
}

static void store_create(ParticleStore *store, LocalIndex cells, bool has_z, bool has_internal) {
    *store = (ParticleStore){.cells = NEW(ParticleRange, (size_t)cells)};
    store_resize(store, PADDING, has_z, has_internal);
}

static void store_release(ParticleStore *store) {
    free(store->all.columns[0]);
    free(store->cells);
}

static ParticleSpan span_from(const ParticleSpan *all, size_t first) {
    ParticleSpan span;
    for (int v = 0; v < PARTICLE_VALUES; v++)
        span.columns[v] = span_has(all, v) ? all->columns[v] + first : NULL;
    return span;
}

ParticleSpan store_room(ParticleStore *store, size_t count) {
    size_t needed = store->count + count + PADDING;
    if (needed > store->capacity)
        store_resize(store, needed + needed / 2, span_has(&store->all, PARTICLE_Z),
                     span_has(&store->all, PARTICLE_INTERNAL));
    return span_from(&store->all, store->count);
}

void particles_create(Particles *particles, LocalIndex cells, bool has_z, bool has_internal) {
    *particles = (Particles){.arrived_cells = NEW(ParticleRange, (size_t)cells)};
    store_create(&particles->stayed, cells, has_z, has_internal);
    store_create(&particles->next, cells, has_z, has_internal);
}

void particles_release(Particles *particles) {
    store_release(&particles->stayed);
    store_release(&particles->next);
    free(particles->arrived.items);
    free(particles->arrived_cells);
    *particles = (Particles){0};
}

Particle particles_get(const Particles *particles, LocalIndex cell, uint32_t index) {
    ParticleRange stayed = particles->stayed.cells[cell];
    if (index < stayed.count)
        return span_get(&particles->stayed.all, stayed.start + index);
    return particles->arrived.items[particles->arrived_cells[cell].start + index - stayed.count];
}

// Writes four records into the columns.
INLINE void spread_four(const Particle *records, const ParticleSpan *to, size_t at) {
    Float4 places[4], motions[4];
    for (int k = 0; k < 4; k++) {
        places[k] = records[k].place;
        motions[k] = records[k].motion;
    }
    TRANSPOSE4(places);
    TRANSPOSE4(motions);
#pragma GCC unroll 8
    for (int v = 0; v < PARTICLE_VALUES; v++)
        if (span_has(to, v))
            *(Float4 *)(to->columns[v] + at) = v < PARTICLE_U ? places[v % 4] : motions[v % 4];
}

void particles_gather(const Particles *particles, LocalIndex cell, const ParticleSpan *span) {
    ParticleRange stayed = particles->stayed.cells[cell], arrived = particles->arrived_cells[cell];
    const ParticleSpan from = span_from(&particles->stayed.all, stayed.start), to = *span;
    // Whole vectors: the stores are padded, and the runs are too short for a call of memcpy() to
    // pay.
    for (uint32_t i = 0; i < stayed.count; i += LANES) {
#pragma GCC unroll 8
        for (int v = 0; v < PARTICLE_VALUES; v++)
            if (span_has(&to, v))
                memcpy(to.columns[v] + i, from.columns[v] + i, LANES * sizeof(float));
    }
    for (uint32_t i = 0; i < arrived.count; i += 4)
        spread_four(particles->arrived.items + arrived.start + i, &to, stayed.count + i);
}

void particles_scale_masses(Particles *particles, float factor) {
    for (size_t i = 0; i < particles->stayed.count; i++)
        particles->stayed.all.columns[PARTICLE_MASS][i] *= factor;
    for (size_t i = 0; i < particles->arrived.count; i++)
        particles->arrived.items[i].values[PARTICLE_MASS] *= factor;
}

Particle *particles_pack(const Particles *particles, LocalIndex cells, uint32_t **counts,
                         size_t *total) {
    *counts = NEW(uint32_t, (size_t)cells);
    *total = 0;
    for (LocalIndex cell = 0; cell < cells; cell++)
        *total += (*counts)[cell] = particles_in_cell(particles, cell);
    Particle *list = NEW(Particle, *total), *next = list;
    for (LocalIndex cell = 0; cell < cells; cell++)
        for (uint32_t i = 0; i < (*counts)[cell]; i++)
            *next++ = particles_get(particles, cell, i);
    return list;
}

void particles_unpack(Particles *particles, LocalIndex cells, const uint32_t *counts,
                      const Particle *list) {
    for (LocalIndex cell = 0; cell < cells; cell++) {
        ParticleSpan room = store_room(&particles->stayed, counts[cell]);
        for (uint32_t i = 0; i < counts[cell]; i++, list++)
            for (int v = 0; v < PARTICLE_VALUES; v++)
                if (span_has(&room, v))
                    room.columns[v][i] = list->values[v];
        store_commit(&particles->stayed, cell, counts[cell]);
    }
}
