// Gases for the tests of this layer, which reads no files.
#pragma once

#include "check.h"

#include "base/memory.h"
#include "gas/mixture.h"

enum { N2, O2, NO, N, O, AIR };

static inline void add_species(Mixture *m, double mass, double diameter, double omega) {
    int s = m->count++;
    m->species[s] = (Species){.gas_constant = BOLTZMANN / mass,
                              .recombined = NO_SPECIES,
                              .symmetry = 1,
                              .electronic_degeneracy = 1};
    m->encounters[s][s] = (Encounter){diameter, omega, 273, 1};
    for (int other = 0; other < s; other++)
        m->encounters[s][other] = m->encounters[other][s] =
            (Encounter){(diameter + m->encounters[other][other].diameter) / 2,
                        (omega + m->encounters[other][other].omega) / 2, 273, 1};
}

// The first `count` species of air, not yet prepared. Z is 5 for rotation and 50 for vibration.
static inline Mixture air_species(int count) {
    // kg, m, omega, formation in K, degeneracy, theta_r, theta_v, Z_inf, T*, C1, C2
    static const double data[AIR][11] = {
        {46.5e-27, 4.17e-10, 0.74, 0, 1, 2.886, 3371, 18.1, 91.5, 9.1, 220},
        {53.12e-27, 4.07e-10, 0.77, 0, 3, 2.086, 2256, 16.5, 113.5, 56.5, 153.5},
        {49.81e-27, 4.2e-10, 0.79, 10850, 4, 2.464, 2719, 7.5, 119, 9.1, 220},
        {23.25e-27, 3e-10, 0.8, 56600, 4},
        {26.56e-27, 3e-10, 0.8, 29750, 9}};
    Mixture m = {.rotation = MODE_RELAXING,
                 .vibration = MODE_RELAXING,
                 .rotational_law = LAW_NUMBER,
                 .vibrational_law = LAW_NUMBER,
                 .rotational_number = 5,
                 .vibrational_number = 50};
    for (int s = 0; s < count; s++) {
        const double *d = data[s];
        add_species(&m, d[0], d[1], d[2]);
        Species *species = &m.species[s];
        species->formation = d[3] * species->gas_constant;
        species->electronic_degeneracy = d[4];
        species->rotational_dof = s < N ? 2 : 0;
        species->rotational_temperature = d[5];
        species->symmetry = s < NO ? 2 : 1;
        species->oscillator_count = s < N;
        species->oscillators[0] = (Oscillator){d[6], 1};
        species->parker_limit = d[7];
        species->parker_temperature = d[8];
        species->bird_factor = d[9];
        species->bird_exponent = d[10];
        species->limiting_section = 3e-21;
    }
    return m;
}

static inline void add_reaction(Mixture *m, int a, int b, int c, int d, int partner, double factor,
                                double exponent, double activation) {
    m->reaction_list[m->reaction_count++] = (GasReaction){
        {a, b}, {c, d}, partner, factor, exponent, activation, partner != NO_SPECIES, activation};
}

static inline Mixture reacting_air(ReactionRule rule) {
    Mixture m = air_species(AIR);
    m.reactions = rule;
    for (int s = 0; s < AIR; s++)
        add_reaction(&m, N2, NO_SPECIES, N, N, s, s < N ? 1.1624e-8 : 4.9816e-8, -1.6, 113200);
    for (int s = 0; s < AIR; s++)
        add_reaction(&m, O2, NO_SPECIES, O, O, s, s < N ? 3.3211e-9 : 1.6605e-8, -1.5, 59500);
    for (int s = 0; s < AIR; s++)
        add_reaction(&m, NO, NO_SPECIES, N, O, s, s < NO ? 8.3027e-15 : 1.8266e-13, 0, 75500);
    add_reaction(&m, N2, O, NO, N, NO_SPECIES, 1.069e-12, -1, 37482);
    add_reaction(&m, NO, O, O2, N, NO_SPECIES, 1.389e-17, 0, 19440);
    if (rule == REACTIONS_TCE) {
        add_reaction(&m, O2, N, NO, O, NO_SPECIES, 4.601e-15, -0.546, 0);
        add_reaction(&m, NO, N, N2, O, NO_SPECIES, 4.059e-12, -1.359, 0);
    }
    return m;
}

static inline Sample sample_of(const Mixture *m, const double *moles, Temperatures t) {
    Sample sample = {0};
    double *fractions = sample.makeup.fractions;
    mixture_mass_fractions(m, moles, fractions);
    sample.theta = mixture_gas_constant(m, fractions) * t.translation;
    sample.makeup.rotation = rotational_energy(m, fractions, t.rotation);
    sample.makeup.vibration = vibrational_energy(m, fractions, t.vibration);
    return sample;
}

static inline double density_of(const Mixture *m, const Sample *sample, double number_density) {
    return number_density * BOLTZMANN / mixture_gas_constant(m, sample->makeup.fractions);
}

static inline double energy_of(const Mixture *m, const Sample *s) {
    return 1.5 * s->theta + s->makeup.rotation + s->makeup.vibration +
           formation_energy(m, s->makeup.fractions);
}

static inline void bathe(const Mixture *m, double density, double dt, int steps, Sample *sample) {
    for (int step = 0; step < steps; step++) {
        Sample before = *sample;
        mixture_advance(m, density, dt, &before, NULL, sample);
    }
}

// Bird's equation 4.74, over the number density of the partner.
static inline double collisions(const Mixture *m, int a, int b, double temperature) {
    const Encounter *e = &m->encounters[a][b];
    double constants = m->species[a].gas_constant + m->species[b].gas_constant;
    return 2 * sqrt(M_PI) * e->diameter * e->diameter * pow(temperature / 273, 1 - e->omega) *
           sqrt(2 * 273 * constants);
}
