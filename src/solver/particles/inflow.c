// Wave that enters a particle cell, from an open boundary or from a wave cell, comes in as
// particles. As wave it would be thermalised in the first cell, and mass would pile up at the
// switch.
#include "kinetic/sampling.h"
#include "solver/particles/carried.h"
#include "solver/particles/swirl.h"
#include "solver/particles/tracking.h"

typedef struct {
    LocalIndex cell;
    int slot;
    FaceSide side;    // the wave that crosses
    Vec3 direction;   // the unit normal along which it does
    double converted; // the fraction of its free part that becomes particles
    const Lot *lot;
    uint32_t branch;
} Crossing;

// The free part over its Maxwellian, at the peculiar velocity c sqrt(R T). It lets the particles
// carry the wave's stress and heat flux across.
static double relative_weight(double dof, const FaceSide *side, Vec3 c) {
    MaxwellianPerturbation part = side->wave.free_part;
    NonEquilibrium nonequilibrium = side->wave.free_nonequilibrium;
    double thermal_speed = sqrt(side->state.theta), squared = dot(c, c);
    double change =
        dot(c, part.velocity) / thermal_speed + part.temperature * (squared - 3) / 2 +
        dot(c, apply(nonequilibrium.stress, c)) -
        trace(nonequilibrium.stress) * (squared + dof) / (dof + 3) +
        dot(c, heat_flux_skew(dof, nonequilibrium.heat_flux, thermal_speed)) * (squared - 5);
    return 1 + clamp(change / part.density, -greatest_weight_change, greatest_weight_change);
}

static void launch(Transport *transport, const Crossing *crossing, uint32_t index,
                   Particle particle, RandomStream *places) {
    const Grid *grid = transport->grid;
    LocalIndex cell = crossing->cell;
    uint32_t words[RANDOM_WORDS];
    random_draw(places, words);
    Vec3 point = face_point(&grid->records[cell], crossing->slot, grid->axisymmetric,
                            random_uniform(words[0]), random_uniform(words[1]));
    particle_set_vector(&particle, PARTICLE_X, subtract(point, grid->cells[cell].centroid));
    float time = transport->wave->time_steps[cell] * random_uniform(words[2]);
    Flight *flight = launch_flight(transport, grid->axisymmetric, cell,
                                   origin_of(grid->first + cell, index, true), particle, time);
    const Float4 *carried = crossing->lot->values;
    Tally tally = {0};
    tally_add(&tally, particle, 0);
    const Side *side = &grid_sides(grid, cell)[crossing->slot];
    if (side->neighbor < 0) {
        Conserved brought = tally_total(&tally);
        brought.energy += brought.mass * carried_energy(transport, carried);
        copy_row(flight_side(&transport->transit, flight), carried, transport->transit.side_quads);
        tally_outflow(transport, flight, crossing->slot, -1);
        book_impact(transport, side->face, (Exchange){.net = conserved_scale(-1, brought)});
        return;
    }
    if (transport->transit.side_quads > 0)
        send_scalars(transport, flight, carried);
    book_particles(transport, cell, -1, tally_total(&tally));
    book_swirl(transport, cell, -swirl_excess(transport, cell, particle));
    tally_outflow(transport, flight, crossing->slot, 1);
    flight_cross(&transport->transit, flight, crossing->slot);
}

// Returns how many particles crossed.
static uint32_t emit(Transport *transport, const Crossing *crossing, uint32_t first_index) {
    const Grid *grid = transport->grid;
    LocalIndex cell = crossing->cell;
    Primitive s = crossing->side.state;
    HalfRange half = half_range(s, crossing->direction);
    double area = grid->faces[grid_sides(grid, cell)[crossing->slot].face].area,
           dof = transport->options->gas.internal_dof;
    double mass = crossing->lot->weight * reference_mass(transport->problem, transport->cells, cell,
                                                         s.density / crossing->lot->part);
    double expected = crossing->converted * crossing->side.wave.free_part.density *
                      half_mass_flux(s, half) * area * transport->cells[cell].dt /
                      (mass * transport->problem->clock->scales.mass_unit);
    if (!(expected > 1e-9))
        return 0;

    RandomStream stream = cell_stream(transport->problem, grid->first + cell);
    RandomStream rounding = random_branch(stream, RANDOM_INFLOW_COUNT, crossing->branch);
    RandomStream velocities = random_branch(stream, RANDOM_INFLOW_VELOCITY, crossing->branch);
    RandomStream places = random_branch(stream, RANDOM_INFLOW_POSITION, crossing->branch);
    uint32_t words[RANDOM_WORDS];
    random_draw(&rounding, words);
    uint32_t count = (uint32_t)(expected + random_uniform(words[0])); // fractions count, on average
    Vec3 first = perpendicular(crossing->direction), second = cross(crossing->direction, first);
    for (uint32_t made = 0; made < count;) {
        VelocityLanes lanes;
        bool accepted[LANES];
        sample_crossing(&velocities, half.speed, &lanes, accepted);
        for (int i = 0; i < LANES && made < count; i++) {
            if (!accepted[i])
                continue;
            Vec3 c = add_scaled(
                add_scaled(scale(lanes.x[i] - half.speed, crossing->direction), lanes.y[i], first),
                lanes.z[i], second);
            Particle particle = {
                {[PARTICLE_MASS] = (float)(mass * relative_weight(dof, &crossing->side, c)),
                 [PARTICLE_INTERNAL] = (float)(dof * s.theta / 2)}};
            particle_set_vector(&particle, PARTICLE_U,
                                add_scaled(s.velocity, half.thermal_speed, c));
            launch(transport, crossing, first_index + made++, particle, &places);
        }
    }
    return count;
}

// Each species crosses at its own thermal speed.
static uint32_t emit_lots(Transport *transport, Crossing crossing, const double *values,
                          uint32_t first_index) {
    const Mixture *mixture = transport->options->mixture;
    Primitive whole = crossing.side.state;
    Makeup makeup = mixture ? makeup_of_row(mixture, values) : (Makeup){0};
    double gas_constant = mixture ? possible_gas_constant(mixture, makeup.fractions) : 1;
    Weights weights = particle_weights(transport->scalars, values, gas_constant);
    Lot lots[MAX_SPECIES];
    int count = divide_into_lots(
        transport->scalars, mixture, values, gas_constant,
        cell_particles(transport->problem, &transport->cells[crossing.cell]), &weights, lots);
    uint32_t made = 0;
    for (int n = 0; n < count; n++) {
        crossing.lot = &lots[n];
        crossing.branch = (uint32_t)(crossing.slot + MAX_FACES * n);
        crossing.side.state =
            (Primitive){lots[n].part * whole.density, whole.velocity, lots[n].warmth * whole.theta};
        made += emit(transport, &crossing, first_index + made);
    }
    return made;
}

void emit_inflow(Transport *transport, LocalIndex cell, uint32_t first_index) {
    const Grid *grid = transport->grid;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        bool inner = side->neighbor >= 0;
        if (!emits_through(transport->wave, cell, side))
            continue;
        Crossing crossing = {.cell = cell,
                             .slot = slot,
                             .direction = scale(inner ? 1 : -1, side_normal(grid, side))};
        const double *values;
        if (inner) {
            crossing.side = (FaceSide){state_at(transport->wave, cell, side_reach(grid, side)),
                                       transport->wave->reconstructions[cell].wave};
            crossing.converted = transport->wave->reconstructions[cell].convertible;
            values = scalar_row(transport->scalars, transport->scalars->of_wave, cell);
        } else {
            crossing.side =
                open_ghost(transport->wave, &grid->faces[side->face], &crossing.converted);
            values = scalars_beyond(transport->problem, transport->scalars, cell, side->neighbor);
        }
        if (crossing.converted > 0)
            first_index += emit_lots(transport, crossing, values, first_index);
    }
}
