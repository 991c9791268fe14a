#include "app/mixture.h"

#include <stdio.h>

static void print_mode(const char *name, ModeRule rule, double rate) {
    if (rule == MODE_RELAXING && rate > 0)
        printf("%s relaxes in %.3g s", name, 1 / rate);
    else
        printf("%s is %s", name, rule == MODE_EQUILIBRIUM ? "in equilibrium" : "frozen");
}

// Those of species that the gas has yet to make are taken in a trace of them.
static void print_modes(const Mixture *mixture, const double *fractions, double density,
                        double temperature) {
    double traces[MAX_SPECIES];
    bool rotates = false, vibrates = false;
    for (int s = 0; s < mixture->count; s++) {
        traces[s] = fractions[s] + 1e-12;
        rotates |= mixture->species[s].rotational_dof > 0;
        vibrates |= mixture->species[s].oscillator_count > 0;
    }
    if (!rotates && !vibrates)
        return;
    ModeRates rates = mixture_relaxation_rates(mixture, traces, density, temperature);
    printf("            ");
    if (rotates)
        print_mode("rotation", mixture->rotation, rates.rotation);
    if (vibrates)
        print_mode(rotates ? ", vibration" : "vibration", mixture->vibration, rates.vibration);
    putchar('\n');
}

void print_mixture(const Mixture *mixture, const double *fractions, double density,
                   double temperature) {
    double constant = mixture_gas_constant(mixture, fractions), diffusion = 0;
    Transfer transfer = mixture_transport(mixture, fractions, temperature);
    printf("gas         by moles");
    for (int s = 0; s < mixture->count; s++) {
        const Species *species = &mixture->species[s];
        double moles = fractions[s] * species->gas_constant / constant;
        printf("%s %s %.4g", s ? "," : "", species->name, moles);
        diffusion += moles * transfer.diffusion[s];
    }
    double internal = 0; // the heat capacity of the modes that follow the temperature
    if (mixture->rotation != MODE_FROZEN)
        internal += rotational_energy(mixture, fractions, 1);
    if (mixture->vibration != MODE_FROZEN)
        internal += vibrational_capacity(mixture, fractions, temperature);
    double capacity = 2.5 * constant + internal,
           conductivity = transfer.conductivity + transfer.internal_diffusion * internal;
    printf("\n            at %.5g K: R %.5g J/(kg K), gamma %.4g, viscosity %.5g Pa s, Pr %.3g, "
           "Sc %.3g\n",
           temperature, constant, capacity / (capacity - constant), transfer.viscosity,
           capacity * transfer.viscosity / conductivity, transfer.viscosity / diffusion);
    print_modes(mixture, fractions, density, temperature);
    if (mixture->reactions != REACTIONS_NONE)
        printf("            %d reaction%s, counting each third body, %s\n", mixture->reaction_count,
               mixture->reaction_count == 1 ? "" : "s",
               mixture->reactions == REACTIONS_PARK
                   ? "both ways at Park's two-temperature rates"
                   : "one way at the rates of the total collision energy model");
}
