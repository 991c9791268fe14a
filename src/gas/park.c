#include "gas/park.h"

#include "base/vector_math.h"
#include "gas/collisions.h"
#include "gas/thermodynamics.h"

static const double planck = 6.62607015e-34;

// Without vibration, a molecule's partition function in a unit volume is C T^power.
void park_prepare(const Mixture *mixture, GasTables *tables) {
    double logs[MAX_SPECIES + 1] = {0}, powers[MAX_SPECIES + 1] = {0};
    for (int s = 0; s < mixture->count; s++) {
        const Species *species = &mixture->species[s];
        double half = species->rotational_dof / 2;
        powers[s] = 1.5 + half;
        logs[s] = 1.5 * log(2 * M_PI * species_mass(mixture, s) * BOLTZMANN / (planck * planck)) +
                  log(species->electronic_degeneracy);
        if (half > 0)
            logs[s] += log((half > 1 ? sqrt(M_PI) : 1) / species->symmetry) -
                       half * log(species->rotational_temperature);
    }
    for (Process *p = tables->processes; p < tables->processes + tables->process_count; p++) {
        p->log_constant = process_change(p, logs);
        p->constant_power = process_change(p, powers);
    }
}

void park_coefficients(const Mixture *mixture, const double *amounts, double density,
                       Rates *rates) {
    const GasTables *tables = mixture->tables;
    int count = tables->process_count;
    Temperatures temperatures = rates->temperatures;
    double t = greater(temperatures.translation, COLDEST_RATES),
           t_v = greater(temperatures.vibration, COLDEST_RATES);
    double log_t = log(t), log_mean = (log_t + log(t_v)) / 2;
    double inverse = 1 / t, inverse_v = 1 / t_v, inverse_mean = sqrt(inverse * inverse_v);
    double logs[2 * MAX_PROCESSES], values[2 * MAX_PROCESSES];
    size_t lanes = whole_lanes(2 * (size_t)count);
    for (size_t i = lanes - LANES; i < lanes; i++)
        logs[i] = 0;
    for (int i = 0; i < count; i++) {
        const Process *p = &tables->processes[i];
        double thermal = p->exponent * log_t - p->activation * inverse,
               mixed = p->exponent * log_mean - p->activation * inverse_mean,
               constant = p->log_constant + p->constant_power * log_t - p->heat * inverse;
        logs[i] = clamp(p->dissociates ? mixed : thermal, -300, 100);
        logs[count + i] = clamp(thermal - constant, -300, 100);
    }
    vector_exp(lanes, logs, values);

    vibrators_at(tables, t, &rates->thermal);
    const double *q = rates->thermal.partition;
    double number = density * (1 / BOLTZMANN);
    for (int i = 0; i < count; i++) {
        const Process *p = &tables->processes[i];
        double factor = p->factors[NO_SPECIES];
        for (int s = 0; s < mixture->count && p->has_partner; s++)
            factor += p->factors[s] * amounts[s];
        double slope = p->exponent + p->activation * inverse,
               half = (p->exponent + p->activation * inverse_mean) / 2,
               heat = p->heat + process_change(p, rates->thermal.energy);
        rates->of[i] = (RateCoefficients){
            .forward = factor * values[i] * order_factor(p, p->reactants, number),
            .backward = factor * values[count + i] * order_factor(p, p->products, number) *
                        q[p->reactants[0]] * q[p->reactants[1]] /
                        (q[p->products[0]] * q[p->products[1]]),
            .forward_slope = (p->dissociates ? half : slope) * inverse,
            .backward_slope = (slope - p->constant_power - heat * inverse) * inverse,
            .vibration_slope = p->dissociates && t_v > COLDEST_RATES ? half * inverse_v : 0,
            .rotation = p->rotation * temperatures.rotation,
            .vibration = process_change(p, rates->own.energy)};
    }
}
