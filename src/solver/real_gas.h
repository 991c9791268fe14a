// How a real gas is held. W is that of a monatomic gas with theta = p/rho, and the Makeup is
// carried as scalars: its two internal energies if there are molecules, then its fractions if there
// are several species. All is local.
#pragma once

#include "solver/problem.h"

_Static_assert(sizeof(Makeup) == MAX_SCALARS * sizeof(double), "a row is a part of a Makeup");

// The columns before the fractions.
static inline int internal_columns(const Mixture *mixture) {
    for (int s = 0; s < mixture->count; s++)
        if (mixture->species[s].rotational_dof > 0)
            return 2;
    return 0;
}

static inline int fraction_columns(const Mixture *mixture) {
    return mixture->count > 1 ? mixture->count : 0;
}

// The fractions of species that the gas lacks are left as they are.
static inline void read_makeup(const Mixture *mixture, const double *row, Makeup *makeup) {
    int internal = internal_columns(mixture);
    makeup->rotation = internal ? row[0] : 0;
    makeup->vibration = internal ? row[1] : 0;
    makeup->fractions[0] = 1;
    for (int s = 0; s < fraction_columns(mixture); s++)
        makeup->fractions[s] = row[internal + s];
}

static inline Makeup makeup_of_row(const Mixture *mixture, const double *row) {
    Makeup makeup = {0};
    read_makeup(mixture, row, &makeup);
    return makeup;
}

static inline void makeup_to_row(const Mixture *mixture, const Makeup *makeup, double *row) {
    int internal = internal_columns(mixture);
    if (internal) {
        row[0] = makeup->rotation;
        row[1] = makeup->vibration;
    }
    for (int s = 0; s < fraction_columns(mixture); s++)
        row[internal + s] = makeup->fractions[s];
}

// All the energy that W does not count, J/kg.
static inline double stored_energy(const Mixture *mixture, const Makeup *makeup) {
    return makeup->rotation + makeup->vibration + formation_energy(mixture, makeup->fractions);
}

// Noise and merging leave fractions below 0, which count as 0 here.
static inline double possible_gas_constant(const Mixture *mixture, const double *fractions) {
    double sum = 0, weighted = 0;
    for (int s = 0; s < mixture->count; s++) {
        sum += greater(fractions[s], 0);
        weighted += greater(fractions[s], 0) * mixture->species[s].gas_constant;
    }
    return sum > 0 ? weighted / sum : mixture->species[0].gas_constant;
}

// The monatomic gas that has the mixture's transport at this temperature.
Gas translational_gas(const Mixture *mixture, const double *fractions, double temperature,
                      const Transfer *transfer);

// The rotational degrees of freedom of the mean molecule.
double mean_rotational_dof(const Mixture *mixture, const double *fractions);

// What leaves a wall at this temperature, of what arrives: atoms recombine, and then the wall
// takes the internal energies toward its own by the fraction `accommodated`.
Makeup leaving_wall(const Mixture *mixture, const Boundary *wall, double temperature,
                    double accommodated, Makeup arriving);
