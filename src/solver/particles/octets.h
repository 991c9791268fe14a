// Eight particles at once.
#pragma once

#include "base/octet.h"
#include "base/quad_math.h"
#include "solver/particles/transit.h"

typedef struct {
    Float8 of[PARTICLE_VALUES];
} ParticleOctet;

INLINE ParticleOctet octet_of_particles(const Particle *particles) {
    ParticleOctet octet;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        octet.of[PARTICLE_X + i] = octet_join(particles[i].place, particles[i + 4].place);
        octet.of[PARTICLE_U + i] = octet_join(particles[i].motion, particles[i + 4].motion);
    }
    octet_transpose_halves(&octet.of[PARTICLE_X]);
    octet_transpose_halves(&octet.of[PARTICLE_U]);
    return octet;
}

INLINE void octet_to_particles(ParticleOctet octet, Particle *particles) {
    octet_transpose_halves(&octet.of[PARTICLE_X]);
    octet_transpose_halves(&octet.of[PARTICLE_U]);
#pragma GCC unroll 8
    for (int i = 0; i < OCTET; i++) {
        particles[i].place = octet_half(octet.of[PARTICLE_X + i % 4], i / 4);
        particles[i].motion = octet_half(octet.of[PARTICLE_U + i % 4], i / 4);
    }
}

// As a Tally, in lanes.
typedef struct {
    Double4 mass, momentum[3], twice_energy;
} OctetTally;

INLINE Double4 wide_half(Float8 values, int half) {
    return quad_widen(octet_half(values, half));
}

// The momentum is that of `moving`, and the energy that of `turned`.
INLINE void octet_tally(OctetTally *tally, Float8 masses, const ParticleOctet *moving,
                        const ParticleOctet *turned) {
#pragma GCC unroll 2
    for (int half = 0; half < 2; half++) {
        Double4 mass = wide_half(masses, half),
                twice_energy = 2 * wide_half(turned->of[PARTICLE_INTERNAL], half);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            Double4 speed = wide_half(turned->of[PARTICLE_U + axis], half);
            tally->momentum[axis] += mass * wide_half(moving->of[PARTICLE_U + axis], half);
            twice_energy += speed * speed;
        }
        tally->mass += mass;
        tally->twice_energy += mass * twice_energy;
    }
}

// In mass units.
INLINE Conserved octet_total(const OctetTally *t) {
    return (Conserved){
        lane_sum(t->mass),
        {lane_sum(t->momentum[0]), lane_sum(t->momentum[1]), lane_sum(t->momentum[2])},
        lane_sum(t->twice_energy) / 2};
}
