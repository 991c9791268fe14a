// Rigid rotors and harmonic oscillators: a molecule holds zeta T/2 and the sum of
// g theta_v/(exp(theta_v/T) - 1).
#pragma once

#include "gas/tables.h"

#include <math.h>

// The mean quantum number of an oscillator, with x = theta_v/T.
static inline double occupancy(double x) {
    return x > 600 ? 0 : x < 1e-4 ? 1 / x - 0.5 + x / 12 : 1 / (exp(x) - 1);
}

// Amounts and heat capacities of a parcel, J/(kg K).
static inline double total_amount(const Mixture *mixture, const double *amounts) {
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += amounts[s];
    return sum;
}

static inline double rotational_capacity(const Mixture *mixture, const double *amounts) {
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += amounts[s] * mixture->tables->half_dof[s];
    return sum;
}

typedef struct {
    double energy, capacity;
} Vibration;

static inline Vibration vibration_at(const GasTables *tables, const double *amounts,
                                     double temperature) {
    Vibration sum = {0, 0};
    double inverse = 1 / greater(temperature, 1e-30);
    for (int i = 0; i < tables->oscillator_count; i++) {
        const SpeciesOscillator *o = &tables->oscillators[i];
        double x = o->temperature * inverse, n = occupancy(x),
               quanta = amounts[o->species] * o->degeneracy * n;
        sum.energy += quanta * o->temperature;
        sum.capacity += quanta * (1 + n) * x * x;
    }
    return sum;
}

// One molecule of each species at a temperature. NO_SPECIES has its place.
typedef struct {
    double temperature;
    double energy[MAX_SPECIES + 1], capacity[MAX_SPECIES + 1], partition[MAX_SPECIES + 1];
} Vibrators;

void vibrators_at(const GasTables *tables, double temperature, Vibrators *vibrators);

// Its amounts must not be negative.
Temperatures parcel_temperatures(const Mixture *mixture, const Parcel *parcel);
