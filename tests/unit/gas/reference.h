// The equations of air in a closed box, written plainly and solved by the classical Runge-Kutta
// method. It knows constant collision numbers and Park's rates.
#pragma once

#include "gases.h"

// Number densities, then the energies of translation, rotation and vibration in K/m3.
enum { MOTION = AIR, SPIN, SWING, VARIABLES };

static inline double planck_energy(const Mixture *m, int s, double t) {
    double quantum = m->species[s].oscillators[0].temperature;
    return s < N ? quantum / expm1(quantum / t) : 0;
}

static inline double formation_of(const Mixture *m, int s) {
    return m->species[s].formation / m->species[s].gas_constant;
}

// In a unit volume.
static inline double log_partition(const Mixture *m, int s, double t) {
    const Species *p = &m->species[s];
    double mass = BOLTZMANN / p->gas_constant, h = 6.62607015e-34,
           q = pow(2 * M_PI * mass * BOLTZMANN * t / (h * h), 1.5) * p->electronic_degeneracy;
    if (s < N)
        q *= t / (p->symmetry * p->rotational_temperature) /
             -expm1(-p->oscillators[0].temperature / t);
    return log(q) - formation_of(m, s) / t;
}

static inline double swing_temperature(const Mixture *m, const double *y) {
    double t = 3e4;
    for (int turn = 0; turn < 100; turn++) {
        double energy = 0, slope = 0;
        for (int s = 0; s < m->count && s < N; s++) {
            double e = planck_energy(m, s, t);
            energy += y[s] * e;
            slope += y[s] * e * (e + m->species[s].oscillators[0].temperature) / (t * t);
        }
        double step = (energy - y[SWING]) / slope;
        t -= step;
        if (fabs(step) < 1e-6 * t)
            break;
    }
    return t;
}

static inline void add_park(const Mixture *m, const double *y, double t, double t_r, double *dy) {
    double t_v = swing_temperature(m, y), logs[AIR], held[AIR];
    for (int s = 0; s < AIR; s++) {
        logs[s] = log_partition(m, s, t);
        held[s] = planck_energy(m, s, t_v);
    }
    for (const GasReaction *r = m->reaction_list; r < m->reaction_list + m->reaction_count; r++) {
        const int species[] = {r->reactants[0], r->reactants[1], r->products[0], r->products[1]};
        double t_a = r->partner == NO_SPECIES ? t : sqrt(t * t_v), log_constant = 0;
        double rates[] = {pow(t_a, r->exponent) * exp(-r->activation / t_a),
                          pow(t, r->exponent) * exp(-r->activation / t)};
        for (int i = 0; i < 4; i++)
            if (species[i] != NO_SPECIES) {
                rates[i / 2] *= y[species[i]];
                log_constant += (i < 2 ? -1 : 1) * logs[species[i]];
            }
        double net = r->factor * (rates[0] - rates[1] * exp(-log_constant)) *
                     (r->partner == NO_SPECIES ? 1 : y[r->partner]);
        for (int i = 0; i < 4; i++)
            if (species[i] != NO_SPECIES) {
                double made = i < 2 ? -net : net;
                dy[species[i]] += made;
                dy[SPIN] += species[i] < N ? made * t_r : 0;
                dy[SWING] += made * held[species[i]];
                dy[MOTION] -= made * formation_of(m, species[i]);
            }
    }
}

static inline void slopes(const Mixture *m, const double *y, double *dy) {
    double total = 0, molecules = 0, spin = 0, full = 0, swing = 0;
    for (int i = 0; i < VARIABLES; i++) {
        dy[i] = 0;
        total += i < AIR ? y[i] : 0;
    }
    double t = y[MOTION] / (1.5 * total);
    for (int s = 0; s < m->count && s < N; s++) {
        double frequency = 0;
        for (int j = 0; j < m->count; j++)
            frequency += y[j] * collisions(m, s, j, t);
        molecules += y[s];
        spin += y[s] * frequency / m->rotational_number;
        full += y[s] * planck_energy(m, s, t);
        swing += y[s] * planck_energy(m, s, t) * frequency / m->vibrational_number;
    }
    dy[SPIN] = spin * (t - y[SPIN] / molecules);
    dy[SWING] = swing * (1 - y[SWING] / full);
    if (m->reactions == REACTIONS_PARK)
        add_park(m, y, t, y[SPIN] / molecules, dy);
    dy[MOTION] -= dy[SPIN] + dy[SWING];
}

static inline void runge_kutta(const Mixture *m, double time, int steps, double *y) {
    double h = time / steps, k[4][VARIABLES], z[VARIABLES];
    for (int step = 0; step < steps; step++) {
        for (int stage = 0; stage < 4; stage++) {
            for (int i = 0; i < VARIABLES; i++)
                z[i] = y[i] + (stage ? (stage < 3 ? h / 2 : h) * k[stage - 1][i] : 0);
            slopes(m, z, k[stage]);
        }
        for (int i = 0; i < VARIABLES; i++)
            y[i] += h * (k[0][i] + 2 * k[1][i] + 2 * k[2][i] + k[3][i]) / 6;
    }
}

static inline void variables_of(const Mixture *m, const Sample *sample, double density, double *y) {
    double scale = density / BOLTZMANN;
    for (int s = 0; s < AIR; s++)
        y[s] = scale * sample->makeup.fractions[s] * m->species[s].gas_constant;
    y[MOTION] = scale * 1.5 * sample->theta;
    y[SPIN] = scale * sample->makeup.rotation;
    y[SWING] = scale * sample->makeup.vibration;
}

// Each variable within this part of itself. Species count as at least one molecule in a thousand.
static inline void check_variables(const Mixture *m, const Sample *sample, double density,
                                   const double *expected, double part) {
    double y[VARIABLES], total = 0;
    variables_of(m, sample, density, y);
    for (int s = 0; s < AIR; s++)
        total += y[s];
    for (int i = 0; i < VARIABLES; i++)
        assert_close((y[i] - expected[i]) / fmax(expected[i], 1e-3 * total), 0, part);
}
