// The end of the particles' step: flights that cross ranks are finished, and what arrived in each
// cell or met a boundary is booked, in an order that does not depend on the partition.
#include "solver/particles/handover.h"
#include "solver/particles/reception.h"
#include "solver/particles/tracking.h"

static void finish_flights(Transport *transport) {
    Transit *transit = &transport->transit;
    Migration *migration = &transit->migration;
    do {
        size_t count;
        const char *items = migration_exchange(migration, &count);
        // Tracking posts to the outgoing parcels only, so `items` stays valid.
        for (size_t i = 0; i < count; i++) {
            const Flight *arrived = (const Flight *)(items + i * migration->item_size);
            if (accept_handed(transport, arrived))
                continue;
            Flight *flight = queue_flight(transport);
            *flight = *arrived;
            copy_row(flight_side(transit, flight), (const Float4 *)(arrived + 1),
                     transit->side_quads);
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

void settle_particles(Transport *transport) {
    Transit *transit = &transport->transit;
    LocalIndex owned = transport->grid->owned;
    size_t own_arrivals = transit->arrivals.count, own_impacts = transit->impacts.count;
    finish_flights(transport);
    book_impacts(transport, own_impacts);
    sort_arrivals(transit, owned, own_arrivals);
    receive_particles(transport);
}
