// The end of the particles' step: flights that cross ranks are finished, and what arrived in each
// cell or met a boundary is booked, in an order that does not depend on the partition.
#include "solver/particles/swirl.h"
#include "solver/particles/tracking.h"

#include <string.h>

enum { ARRIVALS_AHEAD = 48 }; // how far to prefetch

static void finish_flights(Transport *transport) {
    Transit *transit = &transport->transit;
    Migration *migration = &transit->migration;
    do {
        size_t count;
        const char *items = migration_exchange(migration, &count);
        // Tracking posts to the outgoing parcels only, so `items` stays valid.
        for (size_t i = 0; i < count; i++) {
            const Flight *arrived = (const Flight *)(items + i * migration->item_size);
            Flight *flight = queue_flight(transport);
            *flight = *arrived;
            if (transit->side_width > 0)
                memcpy(flight_side(transit, flight), arrived + 1,
                       (size_t)transit->side_width * sizeof(float));
        }
        track_batch(transport);
    } while (migration_pending(migration));
}

// The first `in_order` impacts come from this rank's own loop over the cells.
static void book_impacts(Transport *transport, size_t in_order) {
    Impact *impacts = transport->transit.impacts.items;
    size_t count = transport->transit.impacts.count;

    if (count > in_order)
        sort(impacts + in_order, count - in_order, sizeof *impacts, compare_impacts);
    for (size_t own = 0, late = in_order; own < in_order || late < count;) {
        bool take_own =
            late == count || (own < in_order && compare_impacts(&impacts[own], &impacts[late]) < 0);
        const Impact *impact = &impacts[take_own ? own++ : late++];
        book_impact(transport, impact->face, impact->given);
    }
}

static int compare_arrivals(const void *a, const void *b) {
    return COMPARE((*(const Arrival *const *)a)->origin, (*(const Arrival *const *)b)->origin);
}

// A counting sort by cell. It is stable, so only cells that other ranks reached need sorting by
// origin.
static void sort_arrivals(Transit *transit, LocalIndex cells, size_t in_order) {
    size_t count = transit->arrivals.count, *ends = transit->arrival_ends;
    const Arrival *arrivals = transit->arrivals.items,
                  **sorted = RESERVE(transit->sorted, count + ARRIVALS_AHEAD);
    for (size_t i = count; i < count + ARRIVALS_AHEAD; i++)
        sorted[i] = NULL;
    for (LocalIndex cell = 0; cell < cells; cell++)
        ends[cell] = cell > 0 ? ends[cell - 1] + transit->arrival_counts[cell - 1] : 0;
    const LocalIndex *destinations = transit->destinations.items;
    for (size_t i = 0; i < count; i++)
        sorted[ends[destinations[i]]++] = &arrivals[i];
    for (LocalIndex cell = 0; cell < cells && count > in_order; cell++) {
        size_t arrived = transit->arrival_counts[cell];
        if (arrived > 0 && sorted[ends[cell] - 1] >= arrivals + in_order)
            sort(sorted + ends[cell] - arrived, arrived, sizeof(const Arrival *), compare_arrivals);
    }
}

// Splits the cell's last particle, leaving room for `coming` more.
static __attribute__((noinline)) void split_last(Particles *particles, LocalIndex cell, float usual,
                                                 size_t coming) {
    uint32_t last = particles_in_cell(particles, cell) - 1;
    float mass = particles_get(particles, cell, last).values[PARTICLE_MASS];
    uint32_t parts = mass < MOST_PARTS * usual ? (uint32_t)(mass / usual) : MOST_PARTS;
    ParticleSpan span = particles_room(particles, cell, last + parts + coming);
    span.columns[PARTICLE_MASS][last] = mass / (float)parts;
    for (uint32_t part = 1; part < parts; part++)
        span_move(&span, particles->cells[cell].count++, last);
}

static __attribute__((noinline)) void receive_scalars(Transport *transport, LocalIndex cell,
                                                      const Arrival *arrival, uint32_t index) {
    ParticleSpan span = particles_span(transport->particles, cell);
    const float *carried = arrival_side(&transport->transit, arrival);
    book_scalars(transport, cell, arrival->particle.values[PARTICLE_MASS], carried);
    for (int k = 0; k < span.side_width; k++)
        span_side(&span, k)[index] = carried[k];
}

// Books a cell's arrivals, and keeps those that are still particles.
INLINE void receive_with(Transport *transport, LocalIndex index, const Arrival *const *arrivals,
                         size_t count, bool has_scalars) {
    Particles *particles = transport->particles;
    Cell *cell = &transport->cells[index];
    uint32_t held = particles_in_cell(particles, index);
    ParticleSpan span = particles_room(particles, index, held + count);
    float usual = (float)reference_mass(transport->problem, transport->cells, index,
                                        greater(cell->state.density, cell->ema.mass));
    const bool swirls = transport->options->swirls;
    Tally gained = {0};
    double kept_mass = 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(arrivals[i + ARRIVALS_AHEAD]);
        const Arrival *arrival = arrivals[i];
        bool kept = is_collisionless(arrival->origin);
        float mass = arrival->particle.values[PARTICLE_MASS] * (float)kept;
        tally_add(&gained, arrival->particle, arrival->lost_energy);
        kept_mass += mass;
        if (swirls && (!kept || transport->wave->absorbs[index]))
            book_swirl(transport, index, swirl_excess(transport, index, arrival->particle));
        span_set(&span, held, &arrival->particle);
        if (has_scalars)
            receive_scalars(transport, index, arrival, held);
        held += kept;
        if (mass > (float)heavy_particle * usual) {
            particles->cells[index].count = held;
            split_last(particles, index, usual, count - i);
            held = particles_in_cell(particles, index);
            span = particles_span(particles, index);
        }
    }
    particles->cells[index].count = held;
    book_particles(transport, index, 1, tally_total(&gained));
    cell->now.particle_density += kept_mass * transport->problem->clock->scales.mass_unit /
                                  transport->grid->cells[index].volume;
}

static __attribute__((noinline)) void receive(Transport *transport, LocalIndex cell,
                                              const Arrival *const *arrivals, size_t count) {
    if (transport->scalars->width > 0)
        receive_with(transport, cell, arrivals, count, true);
    else
        receive_with(transport, cell, arrivals, count, false);
}

static void prefetch_cell(const Transport *transport, LocalIndex cell) {
    const Transit *transit = &transport->transit;
    if (cell >= transport->grid->owned || transit->arrival_counts[cell] == 0)
        return;
    uint32_t held = particles_in_cell(transport->particles, cell);
    particles_prefetch(transport->particles, cell, held, held + transit->arrival_counts[cell]);
    prefetch(&transport->cells[cell], offsetof(Cell, sampling));
    prefetch(&transport->steps[cell], sizeof(CellStep));
}

void settle_particles(Transport *transport) {
    Transit *transit = &transport->transit;
    LocalIndex owned = transport->grid->owned;
    size_t own_arrivals = transit->arrivals.count, own_impacts = transit->impacts.count;
    finish_flights(transport);
    book_impacts(transport, own_impacts);
    sort_arrivals(transit, owned, own_arrivals);
    for (LocalIndex cell = 0; cell < owned; cell++) {
        size_t count = transit->arrival_counts[cell];
        prefetch_cell(transport, cell + 2);
        if (count > 0)
            receive(transport, cell, transit->sorted.items + transit->arrival_ends[cell] - count,
                    count);
        transit->arrival_counts[cell] = 0;
    }
}
