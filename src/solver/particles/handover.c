#include "solver/particles/handover.h"

#include "solver/particles/octets.h"
#include "solver/particles/tracking.h"

#include <string.h>

// The cells behind a cell's faces: lane s is the one behind slot s.
typedef struct {
    Float8 shift[3];             // added to a position that moves on
    Float8 ratio;                // of its dt to the cell's; 0 if flights into it must be tracked
    Float8 planes[MAX_FACES][4]; // its own: the normal, then the distance
} Beyond;

INLINE void look_beyond(const Transport *transport, LocalIndex cell, Layout layout,
                        Beyond *beyond) {
    const Transit *transit = &transport->transit;
    const Wave *wave = transport->wave;
    const int faces = layout_faces(layout), groups = faces > PLANE_GROUP ? 2 : 1;
    const Planes *own = planes_of(transit, cell), *theirs[OCTET];
    _Alignas(32) float steps[OCTET] = {0};
    Float8 passages[4];
#pragma GCC unroll 8
    for (int slot = 0; slot < OCTET; slot++) {
        LocalIndex next =
            slot < faces ? own[slot / PLANE_GROUP].passage[slot % PLANE_GROUP][3] : GONE;
        theirs[slot] =
            slot < faces ? planes_of(transit, next >= 0 ? next : cell) : theirs[slot - 4];
        if (slot < faces)
            steps[slot] = next >= 0 && !wave->absorbs[next] ? wave->time_steps[next] : 0;
    }
    beyond->ratio = (Float8){steps[0], steps[1], steps[2], steps[3], steps[4], steps[5]} /
                    wave->time_steps[cell];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        passages[k] = octet_join((Float4)own[0].passage[k], (Float4)own[groups - 1].passage[k]);
    octet_transpose_halves(passages);
    memcpy(beyond->shift, passages, sizeof beyond->shift);
#pragma GCC unroll 8
    for (int part = 0; part < 4 * groups; part++) {
        int group = part / 4, value = part % 4;
        if (value == 2 && layout < SPACE_FOUR_FACES)
            continue;
        Float8 rows[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            const Planes *low = &theirs[k][group], *high = &theirs[k + 4][group];
            rows[k] = value < 3 ? octet_join(low->normal[value], high->normal[value])
                                : octet_join(low->distance, high->distance);
        }
        octet_transpose_halves(rows);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            if (group * PLANE_GROUP + k < faces)
                beyond->planes[group * PLANE_GROUP + k][value] = rows[k];
    }
}

// As find_exits() of tracking.c: the fraction of each way to the first plane, and its slot.
INLINE Int8 first_exits(const Planes *planes, const Float8 at[3], const Float8 way[3],
                        Layout layout) {
    Int8 least = (Int8){0} + WHOLE_WAY;
#pragma GCC unroll 6
    for (int slot = 0; slot < layout_faces(layout); slot++) {
        const Planes *group = &planes[slot / PLANE_GROUP];
        int k = slot % PLANE_GROUP;
        Float8 approach = group->normal[0][k] * way[0] + group->normal[1][k] * way[1],
               gap = group->distance[k] - group->normal[0][k] * at[0] - group->normal[1][k] * at[1];
        if (layout >= SPACE_FOUR_FACES) {
            approach += group->normal[2][k] * way[2];
            gap -= group->normal[2][k] * at[2];
        }
        Int8 exit = ((Int8)(octet_where(gap > 0, gap) / approach) & ~SLOT_MASK) | slot;
        least = (Int8)octet_choose((approach > 0) & (exit < least), (Float8)exit, (Float8)least);
    }
    return least;
}

INLINE Int8 ends_beyond(const Beyond *beyond, Int8 slots, const Float8 at[3], Layout layout) {
    Int8 inside = (Int8){0} - 1;
#pragma GCC unroll 6
    for (int face = 0; face < layout_faces(layout); face++) {
        const Float8 *plane = beyond->planes[face];
        Float8 height = octet_pick(plane[0], slots) * at[0] + octet_pick(plane[1], slots) * at[1];
        if (layout >= SPACE_FOUR_FACES)
            height += octet_pick(plane[2], slots) * at[2];
        inside &= height <= octet_pick(plane[3], slots);
    }
    return inside;
}

// As turn() of transit.h.
typedef struct {
    Float8 rise, radial, azimuthal;
} Turns;

INLINE Turns turns(Float8 radius, Float8 radial, Float8 azimuthal, Float8 time) {
    Float8 out = radial * time, around = azimuthal * time, across = radius + out,
           after = octet_root(across * across + around * around) + 1e-30F, per_after = 1 / after;
    return (Turns){
        (out * (radius + across) + around * around) / (after + (Float8)((Int8)radius & INT32_MAX)),
        (across * radial + around * azimuthal) * per_after, radius * azimuthal * per_after};
}

// As turn_velocity() of tracking.c, for flights from `radius` to `reached`.
INLINE void turn_velocities(ParticleOctet *p, Float8 radius, Float8 reached, Float8 time) {
    Float8 v = p->of[PARTICLE_V], w = p->of[PARTICLE_W];
    Turns turned = turns(radius, v, w, time);
    Float8 azimuthal = w * radius / reached, rest = v * v + w * w - azimuthal * azimuthal,
           miss = (Float8)((Int8)(radius + turned.rise - reached) & INT32_MAX);
    Int8 off = (miss > off_hyperbola * reached) & (reached > 0) & (rest >= 0);
    Float8 radial =
        (Float8)((Int8)octet_root(octet_where(off, rest)) | ((Int8)turned.radial & INT32_MIN));
    p->of[PARTICLE_V] = octet_choose(off, radial, turned.radial);
    p->of[PARTICLE_W] = octet_choose(off, azimuthal, turned.azimuthal);
}

// Flies an octet for so much of a step. Returns the slot of each that ends behind one, or NO_SLOT.
// Its mass and the rest of its way go with the next cell's dt.
enum { NO_SLOT = SLOT_MASK };

INLINE Int8 cross_face(const Transport *transport, LocalIndex cell, const Beyond *beyond,
                       Float8 part, Layout layout, ParticleOctet *p) {
    Float8 time = transport->wave->time_steps[cell] * part, *at = &p->of[PARTICLE_X],
           way[3] = {p->of[PARTICLE_U] * time, p->of[PARTICLE_V] * time, p->of[PARTICLE_W] * time},
           radius = at[1] + (float)transport->grid->cells[cell].centroid.y;
    if (layout == AXISYMMETRIC)
        way[1] = turns(radius, p->of[PARTICLE_V], p->of[PARTICLE_W], time).rise;
    Int8 exits = first_exits(planes_of(&transport->transit, cell), at, way, layout),
         slots = exits & SLOT_MASK;
    Float8 before = (Float8)(exits & ~SLOT_MASK), ratio = octet_pick(beyond->ratio, slots),
           covered = before + (1 - before) * ratio;
    const int axes = layout >= SPACE_FOUR_FACES ? 3 : 2;
#pragma GCC unroll 3
    for (int axis = 0; axis < axes; axis++)
        at[axis] = at[axis] + covered * way[axis] + octet_pick(beyond->shift[axis], slots);
    p->of[PARTICLE_MASS] *= ratio;
    if (layout == AXISYMMETRIC)
        turn_velocities(p, radius, radius + covered * way[1], covered * time);
    return slots | (NO_SLOT &
                    ~((exits < WHOLE_WAY) & (ratio > 0) & ends_beyond(beyond, slots, at, layout)));
}

static Consignment *consignment(const Transit *transit, LocalIndex cell, int slot) {
    return &consignments_of(transit, cell)[slot];
}

static __attribute__((noinline)) void post_handed(Transport *transport, LocalIndex ghost, int slot,
                                                  Consignment sent) {
    Transit *transit = &transport->transit;
    for (size_t i = sent.first; i < sent.first + sent.count; i++)
        post_flight(
            transport,
            &(Flight){.now = {transit->handed.items[i], .cell = ghost}, .hops = (uint32_t)slot},
            handed_side(transit, i));
}

// The particles for one side of one cell come from one rank, one after the other.
bool accept_handed(Transport *transport, const Flight *item) {
    if (item->dt > 0)
        return false;
    Transit *transit = &transport->transit;
    Consignment *own = consignment(transit, item->now.cell, (int)item->hops);
    size_t index = transit->handed.count;
    *own = (Consignment){own->count > 0 ? own->first : (uint32_t)index, own->count + 1};
    PUSH(transit->handed, item->now.particle);
    RESERVE(transit->handed_sides, (index + 1) * (size_t)transit->side_quads);
    copy_row(handed_side(transit, index), (const Float4 *)(item + 1), transit->side_quads);
    return true;
}

// Each slot's rows go from its `firsts` on.
static __attribute__((noinline)) void hand_scalars(Transport *transport, LocalIndex cell,
                                                   const uint32_t *leaving, uint32_t leavers,
                                                   const uint32_t firsts[OCTET]) {
    Transit *transit = &transport->transit;
    const ParticleSpan span = particles_span(transport->particles, cell);
    size_t quads = (size_t)span.side_quads;
    Float4 *rows = RESERVE(transit->handed_sides, transit->handed.capacity * quads);
    const int32_t *slots = transit->crossed_slots.items;
    uint32_t next[OCTET];
    memcpy(next, firsts, sizeof next);
    ScalarTally tally = scalar_tally(transport, cell);
    double masses[OCTET] = {0};
    Double4 sums[OCTET][MAX_QUADS] = {0};
    for (uint32_t i = 0; i < leavers; i++) {
        const Float4 *carried = span_row(&span, leaving[i]);
        double mass = span.columns[PARTICLE_MASS][leaving[i]];
        masses[slots[i]] += mass;
        add_excess(&tally, mass, carried, sums[slots[i]]);
        copy_row(rows + next[slots[i]]++ * quads, carried, tally.quads);
    }
    for (int slot = 0; slot < grid_face_count(transport->grid, cell); slot++) {
        for (int q = 0; q < tally.quads; q++)
            tally.sums[q] -= sums[slot][q];
        if (tallies_outflows(transport->scalars, transport->wave, cell))
            add_outflow(transport->scalars, transport->problem, transport->cells, cell, slot,
                        masses[slot], sums[slot]);
    }
    book_scalars(transport, cell, &tally);
}

// Sorts the crossed particles by their slots into `handed`, and tells each neighbour where its are.
INLINE void consign(Transport *transport, LocalIndex cell, const uint32_t *leaving,
                    uint32_t leavers, const uint32_t counts[OCTET], int faces) {
    Transit *transit = &transport->transit;
    Particle *handed = RESERVE(transit->handed, transit->handed.count + leavers);
    const Particle *crossed = transit->crossed.items;
    const int32_t *slots = transit->crossed_slots.items;
    uint32_t next[OCTET], end = (uint32_t)transit->handed.count;
#pragma GCC unroll 6
    for (int slot = 0; slot < faces; slot++) {
        next[slot] = end;
        end += counts[slot];
    }
    transit->handed.count = next[NO_SLOT] = end; // the others go past the end, and are forgotten
    if (transit->side_quads > 0)
        hand_scalars(transport, cell, leaving, leavers, next);
    for (uint32_t i = 0; i < leavers; i++)
        *(Float8 *)&handed[next[slots[i]]++] = *(const Float8 *)&crossed[i];
    const Planes *planes = planes_of(transit, cell);
#pragma GCC unroll 6
    for (int slot = 0; slot < faces; slot++) {
        LocalIndex neighbor = planes[slot / PLANE_GROUP].passage[slot % PLANE_GROUP][3];
        Consignment sent = {next[slot] - counts[slot], counts[slot]};
        int facing = transit->facing_slots[cell][slot];
        if (neighbor >= transport->grid->owned)
            post_handed(transport, neighbor, facing, sent);
        else if (neighbor >= 0)
            *consignment(transit, neighbor, facing) = sent;
    }
}

INLINE uint32_t hand_over_in(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                             const float *free_times, uint32_t *leaving, uint32_t leavers,
                             Conserved *lost, Layout layout) {
    Transit *transit = &transport->transit;
    Beyond beyond;
    look_beyond(transport, cell, layout, &beyond);
    Particle *crossed = RESERVE(transit->crossed, (size_t)leavers + OCTET);
    int32_t *crossed_slots = RESERVE(transit->crossed_slots, (size_t)leavers + OCTET);
    *(Int8 *)(leaving + leavers) = (Int8){0};
    const Particle *unused = transit->handed.items + transit->handed.count;
    OctetTally tally = {0};
    uint32_t counts[OCTET] = {0};
    for (uint32_t first = 0; first < leavers; first += OCTET) {
        prefetch(unused + leavers + first, OCTET * sizeof *unused); // for the next cell
        ParticleOctet start;
#pragma GCC unroll 8
        for (int v = 0; v < PARTICLE_VALUES; v++)
            start.of[v] = (v == PARTICLE_Z ? layout >= SPACE_FOUR_FACES : span_has(span, v))
                              ? octet_gather(span->columns[v], leaving + first)
                              : (Float8){0};
        Float8 free_time = octet_gather(free_times, leaving + first);
        ParticleOctet end = start;
        Int8 slots =
            cross_face(transport, cell, &beyond,
                       octet_choose(free_time < 1, free_time, (Float8){0} + 1), layout, &end) |
            (NO_SLOT & (lane_numbers >= (int32_t)(leavers - first)));
        // A turn's rounding stays in this cell's W, as it does for the particles that stay.
        octet_tally(&tally, octet_where(slots != NO_SLOT, start.of[PARTICLE_MASS]), &start, &end);
        end.of[PARTICLE_MASS] =
            (Float8)((Int8)end.of[PARTICLE_MASS] | ((free_time <= 1) & INT32_MIN));
        octet_to_particles(end, crossed + first);
        *(Int8 *)(crossed_slots + first) = slots;
#pragma GCC unroll 6
        for (int slot = 0; slot < layout_faces(layout); slot++)
            counts[slot] += (uint32_t)__builtin_popcount(octet_bits(slots == slot));
    }
    *lost = conserved_add(*lost, 1, octet_total(&tally));
    consign(transport, cell, leaving, leavers, counts, layout_faces(layout));
    uint32_t left = 0;
    for (uint32_t first = 0; first < leavers; first += OCTET) {
        uint32_t bits = octet_bits((*(const Int8 *)(crossed_slots + first) == NO_SLOT) &
                                   (lane_numbers < (int32_t)(leavers - first)));
        *(Float8 *)(leaving + left) =
            octet_pick(*(const Float8 *)(leaving + first), octet_list(bits));
        left += (uint32_t)__builtin_popcount(bits);
    }
    return left;
}

uint32_t hand_over(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                   const float *free_times, uint32_t *leaving, uint32_t leavers, Conserved *lost) {
    switch (transport->transit.layout) {
    case PLANAR:
        return hand_over_in(transport, cell, span, free_times, leaving, leavers, lost, PLANAR);
    case AXISYMMETRIC:
        return hand_over_in(transport, cell, span, free_times, leaving, leavers, lost,
                            AXISYMMETRIC);
    case SPACE_FOUR_FACES:
        return hand_over_in(transport, cell, span, free_times, leaving, leavers, lost,
                            SPACE_FOUR_FACES);
    default:
        return hand_over_in(transport, cell, span, free_times, leaving, leavers, lost,
                            SPACE_SIX_FACES);
    }
}
