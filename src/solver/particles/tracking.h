// Follows particles from face to face, in batches. Each flight ends as an arrival, as a posting to
// another rank, or by leaving the domain. Arrivals are listed in the order that flights were
// queued.
#pragma once

#include "solver/particles/transport.h"

// Tracks what is queued.
void track_batch(Transport *transport);

// The place for one more flight, to be filled before the next call.
INLINE Flight *queue_flight(Transport *transport) {
    Transit *transit = &transport->transit;
    if (transit->batch_count == FLIGHT_BATCH)
        track_batch(transport);
    return &transit->batch[transit->batch_count++];
}

// Sets the straight way for a flight of `time` seconds. In axisymmetric flow that is the chord of
// the particle's hyperbola.
INLINE void flight_aim(const Grid *grid, bool axisymmetric, Flight *flight, Particle particle,
                       float time) {
    Float4 way = __builtin_shufflevector(particle.motion, (Float4){0, 1}, 0, 1, 2, 5) * time;
    if (grid->dimension == 2)
        way = __builtin_shufflevector(way, (Float4){0}, 0, 1, 4, 3);
    flight->radius = flight->elapsed = 0;
    if (axisymmetric) {
        flight->radius = particle.place[1] + (float)grid->cells[flight->now.cell].centroid.y;
        way[1] = turn(flight->radius, particle.motion[1], particle.motion[2], time).rise;
    }
    flight->way = way;
}

INLINE Flight *launch_flight(Transport *transport, bool axisymmetric, LocalIndex cell,
                             Origin origin, Particle particle, float time) {
    Flight *flight = queue_flight(transport);
    flight->now.particle.place = particle.place;
    flight->now.particle.motion = particle.motion;
    flight->now.origin = origin;
    flight->now.cell = cell;
    flight->now.lost_energy = 0;
    flight->dt = transport->wave->time_steps[cell];
    flight->hops = 0;
    flight_aim(transport->grid, axisymmetric, flight, particle, time);
    return flight;
}

// Hands a flight that is on a face of its cell to the cell behind it.
INLINE void flight_cross(const Transit *transit, Flight *flight, int slot) {
    Int4 passage =
        planes_of(transit, flight->now.cell)[slot / PLANE_GROUP].passage[slot % PLANE_GROUP];
    flight->now.particle.place += (Float4)(passage & (Int4){-1, -1, -1, 0});
    flight->now.cell = passage[3];
}

// Sends a flight that is in a ghost cell to its rank.
void post_flight(Transport *transport, Flight *flight, const Float4 *scalars);

// Impacts in the order that one rank would have found.
int compare_impacts(const void *first, const void *second);
