// A cell is the region behind all of its face planes, and a particle always moves on through the
// first plane that it meets heading outward. It is never searched for, so it cannot be lost, even
// where the planes of warped faces leave gaps.
#include "solver/tracking.h"

#include "kinetic/sampling.h"
#include "parallel/partition.h"

// The time step keeps an honest flight to a few faces. One that meets this many is circling an
// edge.
enum { MOST_HOPS = 1000 };

static void set_velocity(Arrival *now, Vec3 velocity) {
    double before = particle_energy(&now->particle);
    particle_set_vector(&now->particle, PARTICLE_U, velocity);
    now->lost_energy += (float)(before - particle_energy(&now->particle));
}

static void turn_velocity(Flight *flight) {
    Float4 motion = flight->now.particle.motion;
    Turn turned = turn(flight->radius, motion[1], motion[2], flight->elapsed);
    set_velocity(&flight->now, (Vec3){motion[0], turned.radial, turned.azimuthal});
}

static void reflect(const Solver *solver, const Boundary *wall, Vec3 normal, Flight *flight) {
    Arrival *now = &flight->now;
    Vec3 velocity = particle_vector(&now->particle, PARTICLE_U);
    uint32_t words[RANDOM_WORDS] = {0};
    if (wall->accommodation > 0) {
        RandomStream stream = random_branch(cell_stream(solver, origin_cell(now->origin)),
                                            RANDOM_WALL, origin_index(now->origin));
        stream.index = flight->hops;
        random_draw(&stream, words);
    }
    if (random_uniform(words[3]) < wall->accommodation) {
        velocity = add_scaled(tangential(wall->state.velocity, normal), sqrt(wall->state.theta),
                              sample_wall(words, normal));
        particle_set_vector(&now->particle, PARTICLE_U, velocity);
        now->particle.values[PARTICLE_INTERNAL] =
            (float)(solver->options.gas.internal_dof * wall->state.theta / 2);
        now->lost_energy = 0;
    } else if (dot(velocity, normal) > 0) { // a chord can meet a wall that the particle is leaving
        set_velocity(now, mirror(velocity, normal));
    }
}

static Conserved content(const Arrival *arrival) {
    Tally tally = {0};
    tally_add(&tally, arrival->particle, arrival->lost_energy);
    return tally_total(&tally);
}

static void bounce(Solver *solver, Flight *flight, const Side *side) {
    const Grid *grid = &solver->domain.grid;
    const Boundary *wall = solver_boundary(solver, side->neighbor);
    Vec3 normal = grid->faces[side->face].normal;
    if (grid->axisymmetric)
        turn_velocity(flight);
    Conserved before = content(&flight->now);
    reflect(solver, wall, normal, flight);
    if (wall->kind == BOUNDARY_WALL)
        PUSH(solver->work->transit.impacts,
             (Impact){flight->now.origin, flight->hops, side->face,
                      conserved_add(before, -1, content(&flight->now))});
    flight_aim(grid, grid->axisymmetric, flight, flight->now.particle, flight->way[3]);
    // A grazing particle whose new chord, or its rounding, still points into the wall slides along
    // it.
    Vec3 way = {flight->way[0], flight->way[1], flight->way[2]};
    double inward = dot(way, normal) + 1e-6 * norm(way);
    if (inward > 0)
        flight->way -= (float)inward * to_float4(normal);
}

static void post(Solver *solver, Flight *flight) {
    const Domain *domain = &solver->domain;
    LocalIndex ghost = flight->now.cell;
    GlobalIndex global = grid_global(&domain->grid, ghost);
    flight->now.cell =
        (LocalIndex)(global -
                     domain->cuts[partition_owner(domain->cuts, domain->team.size, global)]);
    migration_post(&solver->work->transit.migration, ghost, flight);
    flight->now.cell = GONE;
}

// The rare ends of a hop, for a flight that is on face `slot` of its cell. Returns whether it goes
// on.
static __attribute__((noinline)) bool meet_face(Solver *solver, Flight *flight, int slot) {
    const Side *side = &grid_sides(&solver->domain.grid, flight->now.cell)[slot];
    if (flight->hops > MOST_HOPS) {
        solver->counters.stopped_particles++;
    } else if (side->neighbor >= 0) {
        flight_cross(&solver->work->transit, flight, slot);
        post(solver, flight);
    } else if (boundary_is_open(solver_boundary(solver, side->neighbor))) {
        flight->now.cell = GONE;
    } else {
        bounce(solver, flight, side);
        return true;
    }
    return false;
}

// The share of the way to the first plane that is met, as its bits with the slot in the lowest
// three. Such bits sort as the shares do. A flight that stays in the cell gives those of 1.
INLINE int32_t first_plane(const Planes *planes, int groups, Float4 at, Float4 way) {
    Int4 first = (Int4)(Float4){1, 1, 1, 1};
    for (int g = 0; g < groups; g++) {
        const Float4 *normal = planes[g].normal;
        Float4 approach = normal[0] * way[0] + normal[1] * way[1] + normal[2] * way[2];
        Float4 gap = planes[g].distance - normal[0] * at[0] - normal[1] * at[1] - normal[2] * at[2];
        Int4 share = (Int4)(gap / approach) & (gap > 0) & ~7;
        first = lesser4(
            first, select4(approach > 0, share | ((Int4){0, 1, 2, 3} + g * PLANE_GROUP), first));
    }
    return least_of4(first);
}

// Takes each pending flight to its next face or its end, without a branch that depends on which.
// Returns how many go on; they are left at the start of `pending`.
INLINE int hop(Solver *solver, uint8_t *pending, int count, int groups, bool local_stepping) {
    Transit *transit = &solver->work->transit;
    const Planes *all_planes = transit->planes;
    const float *time_steps = transit->time_steps;
    const uint32_t owned = (uint32_t)solver->domain.grid.owned;
    const int32_t whole_way = ((Int4)(Float4){1})[0];
    const Int4 space = {-1, -1, -1, 0};
    int going = 0;
    for (int i = 0; i < count; i++) {
        uint8_t index = pending[i];
        Flight *flight = &transit->batch[index];
        LocalIndex cell = flight->now.cell;
        Float4 place = flight->now.particle.place, way = flight->way;
        if (local_stepping) { // a particle then stands for a flux: its mass and its time go with
                              // the cell's dt
            float ratio = time_steps[cell] / flight->dt;
            flight->dt = time_steps[cell];
            way *= ratio;
            place *= (Float4){1, 1, 1, ratio};
        }
        const Planes *planes = all_planes + (size_t)cell * (size_t)groups;
        int32_t first = first_plane(planes, groups, place, way), leaves = -(first < whole_way);
        int slot = first & 7;
        Float4 covered = way * (Float4)((Int4){first, first, first, first} & ~7);
        place += (Float4)((Int4)covered & space);
        flight->way = way - covered;
        flight->elapsed += covered[3];
        const Int4 *passage = &planes[slot / PLANE_GROUP].passage[slot % PLANE_GROUP];
        LocalIndex next = cell ^ ((cell ^ (*passage)[3]) & leaves);
        pending[going] = index;
        if (__builtin_expect(((uint32_t)next >= owned) | (++flight->hops > MOST_HOPS), 0)) {
            flight->now.particle.place = place;
            going += leaves && meet_face(solver, flight, slot);
            continue;
        }
        flight->now.particle.place = place + (Float4)(*passage & space & leaves);
        flight->now.cell = next;
        going -= leaves;
    }
    return going;
}

int compare_impacts(const void *first, const void *second) {
    const Impact *a = first, *b = second;
    return a->origin != b->origin ? COMPARE(a->origin, b->origin) : COMPARE(a->hop, b->hop);
}

static void land(Solver *solver) {
    Transit *transit = &solver->work->transit;
    for (int i = 0; i < transit->batch_count && solver->domain.grid.axisymmetric; i++)
        turn_velocity(&transit->batch[i]);
    RESERVE(transit->arrivals, transit->arrivals.count + FLIGHT_BATCH);
    Arrival *next = transit->arrivals.items + transit->arrivals.count;
    uint32_t *counts = transit->arrival_counts;
    for (const Flight *flight = transit->batch, *end = flight + transit->batch_count; flight < end;
         flight++) {
        if (flight->now.cell == GONE)
            continue;
        counts[flight->now.cell]++;
        *next++ = flight->now;
    }
    transit->arrivals.count = (size_t)(next - transit->arrivals.items);
    transit->batch_count = 0;
}

// Kept out of line: a flight must take the same arithmetic whether it began here or on another
// rank.
__attribute__((noinline)) void track_batch(Solver *solver) {
    Transit *transit = &solver->work->transit;
    size_t earlier_impacts = transit->impacts.count;
    uint8_t pending[FLIGHT_BATCH];
    int count = 0;
    for (int i = 0; i < transit->batch_count; i++) {
        if (transit->batch[i].now.cell < solver->domain.grid.owned)
            pending[count++] = (uint8_t)i;
        else
            post(solver, &transit->batch[i]);
    }
    bool local = solver->options.local_stepping;
    while (count > 0) {
        if (transit->plane_groups == 1)
            count = local ? hop(solver, pending, count, 1, true)
                          : hop(solver, pending, count, 1, false);
        else
            count = local ? hop(solver, pending, count, 2, true)
                          : hop(solver, pending, count, 2, false);
    }
    if (transit->impacts.count > earlier_impacts)
        sort(transit->impacts.items + earlier_impacts, transit->impacts.count - earlier_impacts,
             sizeof(Impact), compare_impacts);
    land(solver);
}
