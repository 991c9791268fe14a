// The end of the particles' step: flights that cross ranks are finished, and what arrived in each
// cell or hit a wall is booked, in an order that does not depend on the partition.
#include "solver/tracking.h"

#include <string.h>

// An arrival over `heavy` times the cell's reference mass is split into equal parts, which then
// collide each in its own time.
static const float heavy = 2;
enum { MOST_PARTS = 8 };

static void finish_flights(Solver *solver) {
    Migration *migration = &solver->work->transit.migration;
    do {
        size_t count;
        Flight *flights = migration_exchange(migration, &count);
        // Tracking posts to the outgoing parcels only, so `flights` stays valid.
        for (size_t i = 0; i < count; i++)
            *queue_flight(solver) = flights[i];
        track_batch(solver);
    } while (migration_pending(migration));
}

// The first `in_order` impacts come from this rank's own loop over the cells.
static void book_impacts(Solver *solver, size_t in_order) {
    const Grid *grid = &solver->domain.grid;
    Work *work = solver->work;
    Impact *impacts = work->transit.impacts.items;
    size_t count = work->transit.impacts.count;
    memset(work->wall_impacts, 0,
           (size_t)(grid->face_count - grid->inner_faces) * sizeof(Conserved));
    if (count > in_order)
        sort(impacts + in_order, count - in_order, sizeof *impacts, compare_impacts);
    for (size_t own = 0, late = in_order; own < in_order || late < count;) {
        bool take_own =
            late == count || (own < in_order && compare_impacts(&impacts[own], &impacts[late]) < 0);
        const Impact *impact = &impacts[take_own ? own++ : late++];
        Conserved *sum = &work->wall_impacts[impact->face - grid->inner_faces];
        *sum = conserved_add(*sum, solver->clock.scales.mass_unit, impact->given);
    }
}

static int compare_arrivals(const void *a, const void *b) {
    return COMPARE((*(const Arrival *const *)a)->origin, (*(const Arrival *const *)b)->origin);
}

// A counting sort by cell. It is stable, so only cells that other ranks reached need sorting by
// origin. Leaves each cell's range of `transit->sorted` in `ranges`.
static void sort_arrivals(Transit *transit, LocalIndex cells, size_t in_order,
                          ParticleRange *ranges) {
    size_t count = transit->arrivals.count, start = 0;
    const Arrival *arrivals = transit->arrivals.items, **sorted = RESERVE(transit->sorted, count);
    for (LocalIndex cell = 0; cell < cells; cell++) {
        ranges[cell] = (ParticleRange){start, 0};
        start += transit->arrival_counts[cell];
        transit->arrival_counts[cell] = 0;
    }
    for (size_t i = 0; i < count; i++) {
        ParticleRange *range = &ranges[arrivals[i].cell];
        sorted[range->start + range->count++] = &arrivals[i];
    }
    for (const ParticleRange *range = ranges; range < ranges + cells && count > in_order; range++)
        if (range->count > 0 && sorted[range->start + range->count - 1] >= arrivals + in_order)
            sort(sorted + range->start, range->count, sizeof(const Arrival *), compare_arrivals);
}

// Books a cell's arrivals, and keeps those that are still particles.
static ParticleRange receive(Solver *solver, LocalIndex index, const Arrival *const *arrivals,
                             size_t count) {
    Particles *particles = &solver->particles;
    Cell *cell = &solver->cells[index];
    size_t start = particles->arrived.count;
    Particle *first =
                 (Particle *)RESERVE(particles->arrived, start + count * MOST_PARTS + 3) + start,
             *next = first;
    float usual =
        (float)reference_mass(solver, index, greater(cell->state.density, cell->smooth.mass));
    Tally gained = {0};
    double kept_mass = 0;
    for (size_t i = 0; i < count; i++) {
        Particle particle = {.place = arrivals[i]->particle.place,
                             .motion = arrivals[i]->particle.motion};
        bool kept = is_collisionless(arrivals[i]->origin);
        float mass = particle.place[PARTICLE_MASS] * (float)kept;
        tally_add(&gained, particle, arrivals[i]->lost_energy);
        kept_mass += mass;
        if (mass > heavy * usual) {
            int parts = mass < MOST_PARTS * usual ? (int)(mass / usual) : MOST_PARTS;
            particle.place /= (Float4){1, 1, 1, (float)parts};
            for (int part = 1; part < parts; part++)
                *next++ = particle;
        }
        next->place = particle.place;
        next->motion = particle.motion;
        next += kept;
    }
    particles->arrived.count += (size_t)(next - first);
    book_particles(solver, index, 1, tally_total(&gained));
    cell->now.particle_density +=
        kept_mass * solver->clock.scales.mass_unit / solver->domain.grid.cells[index].volume;
    return (ParticleRange){start, (uint32_t)(next - first)};
}

void settle_particles(Solver *solver) {
    Transit *transit = &solver->work->transit;
    LocalIndex owned = solver->domain.grid.owned;
    ParticleRange *ranges = solver->particles.arrived_cells;
    size_t own_arrivals = transit->arrivals.count, own_impacts = transit->impacts.count;
    finish_flights(solver);
    book_impacts(solver, own_impacts);
    sort_arrivals(transit, owned, own_arrivals, ranges);
    solver->particles.arrived.count = 0;
    for (LocalIndex cell = 0; cell < owned; cell++)
        if (ranges[cell].count > 0)
            ranges[cell] = receive(solver, cell, transit->sorted.items + ranges[cell].start,
                                   ranges[cell].count);
}
