// A particle of a mixture is of one species, and has that species' thermal speed. A species that
// would get under a quarter of a particle rides along in the others, and so is never lost in noise.
#pragma once

#include "solver/real_gas.h"

// The particles of one species, among those that are made from some gas.
typedef struct {
    double part;   // of the gas's mass
    double warmth; // their R T over the gas's
    double weight; // of one particle, over the cell's reference mass
    int species;   // or -1, if the gas is not divided
    float values[MAX_SCALARS];
} Lot;

// A light species gets light particles, so that the count goes half by mass and half by pressure.
static inline double particle_weight(double warmth) {
    return 2 / (1 + warmth);
}

// For gas with these scalars, of which `particles` of the reference mass are to be made. Its R T is
// that of `gas_constant`. Returns how many lots there are.
int divide_into_lots(const SolverOptions *options, const double *values, double gas_constant,
                     double particles, Lot lots[MAX_SPECIES]);
