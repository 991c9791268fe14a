// Collisions of variable soft spheres, after Bird (1994).
#pragma once

#include "gas/mixture.h"

#include <math.h>

static inline double species_mass(const Mixture *mixture, int species) {
    return BOLTZMANN / mixture->species[species].gas_constant;
}

static inline double reduced_mass(const Mixture *mixture, int a, int b) {
    return BOLTZMANN / (mixture->species[a].gas_constant + mixture->species[b].gas_constant);
}

// The mean of the cross-section times the relative speed, m3/s: a molecule of `a` meets one of `b`
// this often, times the number density of `b`.
static inline double collision_coefficient(const Mixture *mixture, int a, int b,
                                           double temperature) {
    const Encounter *e = &mixture->encounters[a][b];
    return 2 * e->diameter * e->diameter *
           sqrt(2 * M_PI * BOLTZMANN * e->temperature / reduced_mass(mixture, a, b)) *
           pow(temperature / e->temperature, 1 - e->omega);
}

// The translational energy of colliding pairs has a gamma distribution of this shape.
static inline double collision_shape(const Mixture *mixture, int a, int b) {
    return 2.5 - mixture->encounters[a][b].omega;
}
