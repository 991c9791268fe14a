// A cell is the region behind all of its face planes, and a particle always moves on through the
// first plane that it meets heading outward. It is never searched for, so it cannot be lost, even
// where the planes of warped faces leave gaps.
#include "solver/particles/tracking.h"

#include "parallel/partition.h"
#include "solver/particles/carried.h"

#include <string.h>

static void set_velocity(Arrival *now, Vec3 velocity) {
    double before = particle_energy(&now->particle);
    particle_set_vector(&now->particle, PARTICLE_U, velocity);
    now->lost_energy += (float)(before - particle_energy(&now->particle));
}

// A flight that ends part way along its chord is off its hyperbola. It takes the velocity that the
// hyperbola has at that radius, which keeps its angular momentum.
static void turn_velocity(const Grid *grid, Flight *flight) {
    Float4 motion = flight->now.particle.motion;
    Turn turned = turn(flight->radius, motion[1], motion[2], flight->elapsed);
    float radius = flight->now.particle.place[1] + (float)grid->cells[flight->now.cell].centroid.y;
    if (fabsf(flight->radius + turned.rise - radius) > off_hyperbola * radius && radius > 0) {
        float azimuthal = motion[2] * flight->radius / radius;
        float rest = motion[1] * motion[1] + motion[2] * motion[2] - azimuthal * azimuthal;
        if (rest >= 0)
            turned =
                (Turn){.radial = copysignf(sqrtf(rest), turned.radial), .azimuthal = azimuthal};
    }
    set_velocity(&flight->now, (Vec3){motion[0], turned.radial, turned.azimuthal});
}

static void reflect(const Transport *transport, const Face *face, Flight *flight) {
    Arrival *now = &flight->now;
    Surface surface = face_surface(transport->problem, face);
    Float4 *carried = flight_side(&transport->transit, flight), leaving[MAX_QUADS];
    bool is_real = transport->options->mixture && !boundary_is_mirror(surface.boundary);
    if (is_real)
        surface.theta = accommodate_scalars(transport, face, carried, leaving);
    Molecule molecule = {particle_vector(&now->particle, PARTICLE_U),
                         now->particle.values[PARTICLE_INTERNAL]};
    RandomStream stream = random_branch(cell_stream(transport->problem, origin_cell(now->origin)),
                                        RANDOM_WALL, origin_index(now->origin));
    stream.index = flight->hops;
    if (surface.boundary->kernel->scatter(&surface, &stream, &molecule)) {
        particle_set_vector(&now->particle, PARTICLE_U, molecule.velocity);
        now->particle.values[PARTICLE_INTERNAL] = (float)molecule.internal_energy;
        now->lost_energy = 0;
        if (is_real)
            copy_row(carried, leaving, transport->transit.side_quads);
    } else if (dot(molecule.velocity, face->normal) >
               0) { // a chord can meet a wall that the particle is leaving
        set_velocity(now, mirror(molecule.velocity, face->normal));
    }
}

// With the energy that a real gas stores.
static Conserved content(const Transport *transport, const Flight *flight) {
    Tally tally = {0};
    tally_add(&tally, flight->now.particle, flight->now.lost_energy);
    Conserved total = tally_total(&tally);
    total.energy +=
        total.mass * carried_energy(transport, flight_side(&transport->transit, flight));
    return total;
}

static void bounce(Transport *transport, Flight *flight, const Side *side) {
    const Grid *grid = transport->grid;
    const Boundary *wall = boundary_at(transport->problem, side->neighbor);
    Vec3 normal = grid->faces[side->face].normal;
    if (grid->axisymmetric)
        turn_velocity(grid, flight);
    Conserved before = content(transport, flight);
    reflect(transport, &grid->faces[side->face], flight);
    Conserved given = conserved_add(before, -1, content(transport, flight));
    if (transport->options->swirls) { // the same torque, at the radius of the face's centre
        double radius = grid->cells[flight->now.cell].centroid.y;
        given.momentum.z *=
            (radius + flight->now.particle.place[1]) / (radius + side_reach(grid, side).y);
    }
    if (boundary_is_wall(wall))
        PUSH(transport->transit.impacts,
             (Impact){flight->now.origin, flight->hops, side->face, {given, before.mass}});
    flight_aim(grid, grid->axisymmetric, flight, flight->now.particle, flight->way[3]);
    // A grazing particle whose new chord, or its rounding, still points into the wall slides along
    // it.
    Vec3 way = {flight->way[0], flight->way[1], flight->way[2]};
    double inward = dot(way, normal) + 1e-6 * norm(way);
    if (inward > 0)
        flight->way -= (float)inward * to_float4(normal);
}

void post_flight(Transport *transport, Flight *flight, const Float4 *scalars) {
    const Problem *problem = transport->problem;
    Transit *transit = &transport->transit;
    LocalIndex ghost = flight->now.cell;
    GlobalIndex global = grid_global(transport->grid, ghost);
    flight->now.cell =
        (LocalIndex)(global -
                     problem->cuts[partition_owner(problem->cuts, problem->team.size, global)]);
    const void *item = flight;
    if (transit->side_quads > 0) {
        item = memcpy(transit->parcel, flight, sizeof *flight);
        copy_row((Float4 *)(transit->parcel + sizeof *flight), scalars, transit->side_quads);
    }
    migration_post(&transit->migration, ghost, item);
    flight->now.cell = GONE;
}

// Flies on to the next boundary, or to the next plane that the flight is not already beyond.
static void fly_along_gap(const Transport *transport, Flight *flight) {
    const Grid *grid = transport->grid;
    Vec3 at = particle_vector(&flight->now.particle, PARTICLE_X),
         way = {flight->way[0], flight->way[1], flight->way[2]};
    double fraction = 1;
    for (int slot = 0; slot < grid_face_count(grid, flight->now.cell); slot++) {
        const Side *side = &grid_sides(grid, flight->now.cell)[slot];
        Vec3 normal = side_normal(grid, side), reach = side_reach(grid, side);
        double gap = dot(subtract(reach, at), normal), approach = dot(way, normal);
        if (approach > 0 && (side->neighbor < 0 || gap > 1e-5 * dot(reach, normal)))
            fraction = lesser(fraction, greater(gap, 0) / approach);
    }
    Float4 covered = flight->way * (float)fraction;
    flight->now.particle.place += covered * (Float4){1, 1, 1, 0};
    flight->elapsed += covered[3];
    flight->way -= covered;
}

// The rare ends of a hop, for a flight that is on face `slot` of its cell. Returns whether it goes
// on.
static __attribute__((noinline)) bool meet_face(Transport *transport, Flight *flight, int slot) {
    const Side *side = &grid_sides(transport->grid, flight->now.cell)[slot];
    if (flight->hops >= MOST_HOPS) {
        transport->counters->stopped_particles++;
    } else if (flight->hops % CIRCLING_HOPS == 0) {
        fly_along_gap(transport, flight);
        return true;
    } else if (side->neighbor >= 0) {
        flight_cross(&transport->transit, flight, slot);
        post_flight(transport, flight, flight_side(&transport->transit, flight));
    } else if (boundary_is_open(boundary_at(transport->problem, side->neighbor))) {
        PUSH(transport->transit.impacts, (Impact){flight->now.origin,
                                                  flight->hops,
                                                  side->face,
                                                  {.net = content(transport, flight)}});
        flight->now.cell = GONE;
    } else {
        bounce(transport, flight, side);
        return true;
    }
    return false;
}

// With local time steps a particle stands for a flux: its mass and its time go with the cell's dt.
INLINE void adopt_time_step(Flight *flight, float dt, Float4 *place, Float4 *way) {
    float ratio = dt / flight->dt;
    flight->dt = dt;
    *way *= ratio;
    *place *= (Float4){1, 1, 1, ratio};
}

// For each pending flight, the fraction of its way to the first plane that it meets, as the
// fraction's bits with the slot in the lowest three; such bits sort as the fractions do. WHOLE_WAY
// if it meets none. The work is in short loops, which the processor can overlap.
INLINE void find_exits(const Transit *transit, const uint8_t *pending, int count, int groups,
                       int32_t *restrict exits) {
    enum { VALUES = FLIGHT_BATCH * PLANE_GROUP };
    _Alignas(CACHE_LINE) float gaps[VALUES], approaches[VALUES];
    _Alignas(CACHE_LINE) int32_t fractions[VALUES];
    int padded = (int)whole_lanes((size_t)count);
    for (int g = 0; g < groups; g++) {
        for (int i = 0; i < count; i++) {
            const Flight *flight = &transit->batch[pending[i]];
            const Planes *planes =
                &transit->planes[(size_t)flight->now.cell * (size_t)groups + (size_t)g];
            const float *at = flight->now.particle.values, *way = (const float *)&flight->way;
            const Float4 *normal = planes->normal;
            ((Float4 *)approaches)[i] =
                normal[0] * way[0] + normal[1] * way[1] + normal[2] * way[2];
            ((Float4 *)gaps)[i] =
                planes->distance - normal[0] * at[0] - normal[1] * at[1] - normal[2] * at[2];
        }
        for (int i = count; i < padded; i++)
            ((Float4 *)approaches)[i] = ((Float4 *)gaps)[i] = (Float4){1, 1, 1, 1};
#pragma omp simd
        for (int k = 0; k < padded * PLANE_GROUP; k++) {
            union {
                float value;
                int32_t bits;
            } fraction = {(gaps[k] > 0 ? gaps[k] : 0) / approaches[k]};
            fractions[k] = approaches[k] > 0
                               ? (fraction.bits & ~SLOT_MASK) | (k % PLANE_GROUP + g * PLANE_GROUP)
                               : WHOLE_WAY;
        }
#pragma omp simd
        for (int i = 0; i < padded; i++) {
            int32_t least = g == 0 ? WHOLE_WAY : exits[i];
#pragma GCC unroll 4
            for (int k = 0; k < PLANE_GROUP; k++)
                least =
                    fractions[PLANE_GROUP * i + k] < least ? fractions[PLANE_GROUP * i + k] : least;
            exits[i] = least;
        }
    }
}

static __attribute__((noinline)) void tally_exits(Transport *transport, const uint8_t *pending,
                                                  int count, const int32_t *exits) {
    for (int i = 0; i < count; i++)
        if (exits[i] < WHOLE_WAY)
            tally_outflow(transport, &transport->transit.batch[pending[i]], exits[i] & SLOT_MASK,
                          1);
}

// Takes each pending flight to its next face or its end, without a branch that depends on which.
// Returns how many go on; they are left at the start of `pending`.
INLINE int hop(Transport *transport, uint8_t *pending, int count, int groups, bool local_stepping) {
    Transit *transit = &transport->transit;
    _Alignas(CACHE_LINE) int32_t exits[FLIGHT_BATCH];
    find_exits(transit, pending, count, groups, exits);
    if (transport->scalars->is_mixed)
        tally_exits(transport, pending, count, exits);
    const Planes *all_planes = transit->planes;
    const float *time_steps = transport->wave->time_steps;
    const bool *absorbs = transport->wave->absorbs;
    const uint32_t owned = (uint32_t)transport->grid->owned;
    const Int4 space = {-1, -1, -1, 0};
    int going = 0;
    for (int i = 0; i < count; i++) {
        uint8_t index = pending[i];
        Flight *flight = &transit->batch[index];
        LocalIndex cell = flight->now.cell;
        int32_t exit = exits[i], leaves = -(exit < WHOLE_WAY), slot = exit & SLOT_MASK;
        Float4 covered = flight->way * (Float4)((Int4){exit, exit, exit, exit} & ~SLOT_MASK);
        Float4 place = flight->now.particle.place + (Float4)((Int4)covered & space),
               way = flight->way - covered;
        flight->elapsed += covered[3];
        const Int4 *passage = &all_planes[(size_t)cell * (size_t)groups +
                                          (size_t)(groups > 1 ? slot / PLANE_GROUP : 0)]
                                   .passage[slot % PLANE_GROUP];
        LocalIndex next = cell ^ ((cell ^ (*passage)[3]) & leaves);
        pending[going] = index;
        if (__builtin_expect(++flight->hops % CIRCLING_HOPS == 0 || (uint32_t)next >= owned, 0)) {
            flight->now.particle.place = place;
            flight->way = way;
            going += leaves && meet_face(transport, flight, slot);
            continue;
        }
        place += (Float4)(*passage & space & leaves);
        if (local_stepping)
            adopt_time_step(flight, time_steps[next], &place, &way);
        flight->now.particle.place = place;
        flight->way = way;
        flight->now.cell = next;
        going += leaves & !absorbs[next];
    }
    return going;
}

int compare_impacts(const void *first, const void *second) {
    const Impact *a = first, *b = second;
    return a->origin != b->origin ? COMPARE(a->origin, b->origin) : COMPARE(a->hop, b->hop);
}

static void land_scalars(Transit *transit) {
    size_t quads = (size_t)transit->side_quads, count = transit->arrivals.count;
    Float4 *sides = RESERVE(transit->arrival_sides, (count + FLIGHT_BATCH) * quads);
    for (const Flight *flight = transit->batch; flight < transit->batch + transit->batch_count;
         flight++)
        if (flight->now.cell != GONE)
            copy_row(sides + count++ * quads, flight_side(transit, flight), transit->side_quads);
}

static void land(Transport *transport) {
    Transit *transit = &transport->transit;
    for (int i = 0; i < transit->batch_count && transport->grid->axisymmetric; i++)
        if (transit->batch[i].now.cell != GONE)
            turn_velocity(transport->grid, &transit->batch[i]);
    if (transit->side_quads > 0)
        land_scalars(transit);
    RESERVE(transit->arrivals, transit->arrivals.count + 2 * (size_t)FLIGHT_BATCH);
    Arrival *next = transit->arrivals.items + transit->arrivals.count;
    LocalIndex *destination =
        (LocalIndex *)RESERVE(transit->destinations, transit->arrivals.count + FLIGHT_BATCH) +
        transit->arrivals.count;
    uint32_t *counts = transit->arrival_counts;
    for (const Flight *flight = transit->batch, *end = flight + transit->batch_count; flight < end;
         flight++) {
        if (flight->now.cell == GONE)
            continue;
        counts[ *destination++ = flight->now.cell]++;
        __builtin_prefetch(next + FLIGHT_BATCH, 1);
        *next++ = flight->now;
    }
    transit->arrivals.count = (size_t)(next - transit->arrivals.items);
    transit->batch_count = 0;
}

// Kept out of line: a flight must take the same arithmetic whether it began here or on another
// rank.
__attribute__((noinline)) void track_batch(Transport *transport) {
    Transit *transit = &transport->transit;
    size_t earlier_impacts = transit->impacts.count;
    uint8_t pending[FLIGHT_BATCH] = {0};
    int count = 0;
    bool local = transport->options->local_stepping;
    for (int i = 0; i < transit->batch_count; i++) {
        Flight *flight = &transit->batch[i];
        if (flight->now.cell >= transport->grid->owned) {
            post_flight(transport, flight, flight_side(&transport->transit, flight));
            continue;
        }
        if (flight->dt !=
            transport->wave->time_steps[flight->now.cell]) // it has come from another cell
            adopt_time_step(flight, transport->wave->time_steps[flight->now.cell],
                            &flight->now.particle.place, &flight->way);
        pending[count] = (uint8_t)i;
        count += !transport->wave->absorbs[flight->now.cell];
    }
    while (count > 0) {
        if (transit->plane_groups == 1)
            count = local ? hop(transport, pending, count, 1, true)
                          : hop(transport, pending, count, 1, false);
        else
            count = local ? hop(transport, pending, count, 2, true)
                          : hop(transport, pending, count, 2, false);
    }
    if (transit->impacts.count > earlier_impacts)
        sort(transit->impacts.items + earlier_impacts, transit->impacts.count - earlier_impacts,
             sizeof(Impact), compare_impacts);
    land(transport);
}
