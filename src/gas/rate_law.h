// What a rule of reactions gives for each process: it runs at forward c_a c_b - backward c_c c_d,
// in J/(kg K s). The third bodies are in the coefficients.
#pragma once

#include "gas/thermodynamics.h"

typedef struct {
    double forward, backward;
    double forward_slope, backward_slope; // d log/dT, 1/K
    double vibration_slope;               // d log forward/dT_v
    double rotation, vibration;           // what the modes gain by one event, K
} RateCoefficients;

// A rule is given the temperatures and `own`, and finds the rest.
typedef struct {
    Temperatures temperatures;
    Vibrators own;     // at T_v
    Vibrators thermal; // at T, if the rule needs them; else their temperature is negative
    RateCoefficients of[MAX_PROCESSES];
} Rates;

// K. Fits made for flames and shocks say nothing of colder gas, and some overflow there.
#define COLDEST_RATES 128.0

// What a process adds of a quantity that each molecule holds.
static inline double process_change(const Process *p, const double *of_species) {
    return of_species[p->products[0]] + of_species[p->products[1]] - of_species[p->reactants[0]] -
           of_species[p->reactants[1]];
}

// The factor that turns a coefficient for molecules into one for amounts. `number` is rho/k.
static inline double order_factor(const Process *p, const int side[2], double number) {
    return (p->has_partner ? number : 1) * (side[1] == NO_SPECIES ? 1 : number);
}
