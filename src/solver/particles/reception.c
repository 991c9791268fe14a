#include "solver/particles/reception.h"

#include "solver/particles/octets.h"
#include "solver/particles/swirl.h"

static size_t incoming_count(const Transit *transit, LocalIndex cell) {
    size_t count = transit->arrival_counts[cell];
    for (int slot = 0; slot < layout_faces(transit->layout); slot++)
        count += consignments_of(transit, cell)[slot].count;
    return count;
}

static const Arrival *const *arrivals_of(const Transit *transit, LocalIndex cell) {
    return transit->sorted.items + transit->arrival_ends[cell] - transit->arrival_counts[cell];
}

// Lists them as `handed` has them, with an octet of zeros after. Returns their lost energy.
static double list_incoming(const Transit *transit, LocalIndex cell, Particle *restrict list) {
    for (int slot = 0; slot < layout_faces(transit->layout); slot++) {
        Consignment own = consignments_of(transit, cell)[slot];
        const Float8 *from = (const Float8 *)(transit->handed.items + own.first);
        // Whole octets are copied, and what comes next overwrites their ends.
        for (uint32_t run = 0; run < own.count; run += OCTET) {
#pragma GCC unroll 8
            for (uint32_t i = run; i < run + OCTET; i++)
                ((Float8 *)list)[i] = from[i];
        }
        list += own.count;
    }
    const Arrival *const *arrivals = arrivals_of(transit, cell);
    double lost_energy = 0;
    for (uint32_t i = 0; i < transit->arrival_counts[cell]; i++, list++) {
        __builtin_prefetch(arrivals[i + ARRIVALS_AHEAD]);
        const Arrival *arrival = arrivals[i];
        lost_energy += (double)arrival->particle.values[PARTICLE_MASS] * arrival->lost_energy;
        list->place = (Float4)((Int4)arrival->particle.place |
                               (Int4){0, 0, 0, is_collisionless(arrival->origin) ? 0 : INT32_MIN});
        list->motion = arrival->particle.motion;
    }
#pragma GCC unroll 8
    for (int i = 0; i < OCTET; i++)
        ((Float8 *)list)[i] = (Float8){0};
    return lost_energy;
}

// Returns where the next one goes.
INLINE Float4 *receive_row(ScalarTally *tally, const Particle *particle, const Float4 *carried,
                           Float4 *row) {
    float mass = particle->values[PARTICLE_MASS];
    scalar_tally_add(tally, fabsf(mass), carried);
    copy_row(row, carried, tally->quads);
    return row + (tally->quads & -(int)(mass > 0));
}

// Those that are kept go from `row` on.
static __attribute__((noinline)) void receive_scalars(Transport *transport, LocalIndex cell,
                                                      const Particle *list, Float4 *row) {
    const Transit *transit = &transport->transit;
    ScalarTally tally = scalar_tally(transport, cell);
    for (int slot = 0; slot < layout_faces(transit->layout); slot++) {
        Consignment own = consignments_of(transit, cell)[slot];
        const Float4 *carried = handed_side(transit, own.first);
        for (uint32_t i = 0; i < own.count; i++, carried += tally.quads)
            row = receive_row(&tally, list++, carried, row);
    }
    const Arrival *const *arrivals = arrivals_of(transit, cell);
    for (uint32_t i = 0, count = transit->arrival_counts[cell]; i < count; i++)
        row = receive_row(&tally, list++, arrival_side(transit, arrivals[i]), row);
    book_scalars(transport, cell, &tally);
}

static void receive_swirl(Transport *transport, LocalIndex cell, const Particle *list,
                          size_t count) {
    for (size_t i = 0; i < count; i++) {
        Particle particle = list[i];
        particle.values[PARTICLE_MASS] = fabsf(particle.values[PARTICLE_MASS]);
        if (list[i].values[PARTICLE_MASS] < 0 || transport->wave->absorbs[cell])
            book_swirl(transport, cell, swirl_excess(transport, cell, particle));
    }
}

// Splits the heavy ones among a cell's particles from `first` on.
static void split_heavy(Particles *particles, LocalIndex cell, uint32_t first, float usual) {
    ParticleSpan span = particles_span(particles, cell);
    for (uint32_t i = first, end = particles_in_cell(particles, cell); i < end; i++) {
        float mass = span.columns[PARTICLE_MASS][i];
        if (!(mass > (float)heavy_particle * usual))
            continue;
        uint32_t parts = mass < MOST_PARTS * usual ? (uint32_t)(mass / usual) : MOST_PARTS;
        span = particles_room(particles, cell, particles_in_cell(particles, cell) + parts);
        span.columns[PARTICLE_MASS][i] = mass / (float)parts;
        for (uint32_t part = 1; part < parts; part++)
            span_move(&span, particles->cells[cell].count++, i);
    }
}

static void receive(Transport *transport, LocalIndex index, size_t count) {
    Particles *particles = transport->particles;
    Cell *cell = &transport->cells[index];
    Particle *list = RESERVE(transport->transit.crossed, count + OCTET);
    double lost_energy = list_incoming(&transport->transit, index, list);
    uint32_t before = particles_in_cell(particles, index), held = before;
    const ParticleSpan span = particles_room(particles, index, held + count);
    float usual = (float)reference_mass(transport->problem, transport->cells, index,
                                        greater(cell->state.density, cell->ema.mass));
    OctetTally tally = {0};
    Double4 kept_mass = {0};
    Int8 heavy = {0};
    for (size_t first = 0; first < count; first += OCTET) {
        ParticleOctet octet = octet_of_particles(list + first);
        Float8 mass = octet.of[PARTICLE_MASS], kept = octet_where(mass > 0, mass);
        octet_tally(&tally, (Float8)((Int8)mass & INT32_MAX), &octet, &octet);
        kept_mass += wide_half(kept, 0) + wide_half(kept, 1);
        heavy |= mass > (float)heavy_particle * usual;
        uint32_t bits = octet_bits(mass > 0);
        Int8 order = octet_list(bits);
#pragma GCC unroll 8
        for (int v = 0; v < PARTICLE_VALUES; v++)
            if (span_has(&span, v))
                *(Float8 *)(span.columns[v] + held) = octet_pick(octet.of[v], order);
        held += (uint32_t)__builtin_popcount(bits);
    }
    particles->cells[index].count = held;
    if (transport->options->swirls)
        receive_swirl(transport, index, list, count);
    if (span.side_quads > 0)
        receive_scalars(transport, index, list, span_row(&span, before));
    if (octet_bits(heavy))
        split_heavy(particles, index, before, usual);
    Conserved gained = octet_total(&tally);
    gained.energy += lost_energy;
    book_particles(transport, index, 1, gained);
    cell->now.particle_density += lane_sum(kept_mass) *
                                  transport->problem->clock->scales.mass_unit /
                                  transport->grid->cells[index].volume;
}

static void prefetch_cell(const Transport *transport, LocalIndex cell, size_t count) {
    const Transit *transit = &transport->transit;
    uint32_t held = particles_in_cell(transport->particles, cell);
    particles_prefetch(transport->particles, cell, held, held + (uint32_t)count);
    prefetch(&transport->cells[cell], offsetof(Cell, sampling));
    prefetch(&transport->steps[cell], sizeof(CellStep));
    for (int slot = 0; slot < layout_faces(transit->layout); slot++) {
        Consignment own = consignments_of(transit, cell)[slot];
        if (own.count == 0)
            continue;
        prefetch(transit->handed.items + own.first, own.count * sizeof(Particle));
        if (transit->side_quads > 0)
            prefetch(handed_side(transit, own.first),
                     own.count * (size_t)transit->side_quads * sizeof(Float4));
    }
}

void receive_particles(Transport *transport) {
    Transit *transit = &transport->transit;
    LocalIndex owned = transport->grid->owned;
    RESERVE(transit->handed, transit->handed.count + OCTET);
    size_t coming = owned > 0 ? incoming_count(transit, 0) : 0;
    for (LocalIndex cell = 0; cell < owned; cell++) {
        size_t count = coming;
        coming = cell + 1 < owned ? incoming_count(transit, cell + 1) : 0;
        if (coming > 0)
            prefetch_cell(transport, cell + 1, coming);
        if (count == 0)
            continue;
        receive(transport, cell, count);
        transit->arrival_counts[cell] = 0;
        for (int slot = 0; slot < layout_faces(transit->layout); slot++)
            consignments_of(transit, cell)[slot].count = 0;
    }
}
