// A particle of a mixture is of one species, and has that species' thermal speed. A faint trace, or
// a species that would get under a quarter of a particle, rides along in the others, and so is
// never lost in noise.
#pragma once

#include "solver/real_gas.h"

// The particles of one species, among those that are made from some gas.
typedef struct {
    double part;   // of the gas's mass
    double warmth; // their R T over the gas's
    double weight; // of one particle, over the cell's reference mass
    int column;    // of the species, or -1 if the gas is not divided
    Float4 values[MAX_QUADS];
} Lot;

// By column: the mass of a species' particle over the reference mass, or 0 for a faint trace.
typedef struct {
    double of[MAX_SCALARS];
} Weights;

// In gas that has these scalars, and this R.
Weights particle_weights(const Scalars *scalars, const double *values, double gas_constant);

// Those of a cell. They heed its usual makeup as well, since a species may be absent by chance.
Weights cell_weights(const Scalars *scalars, const Problem *problem, LocalIndex cell);

// For gas with these scalars, of which `particles` of the reference mass are to be made. Its R T is
// that of `gas_constant`. Returns how many lots there are.
int divide_into_lots(const Scalars *scalars, const Mixture *mixture, const double *values,
                     double gas_constant, double particles, const Weights *weights,
                     Lot lots[MAX_SPECIES]);
