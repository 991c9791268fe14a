#include "gas/borgnakke.h"

#include "gas/collisions.h"
#include "gas/thermodynamics.h"

// Energies lie on the grid of the temperatures, which makes each mean a convolution. These many
// steps below and above the temperature count.
enum { BELOW = 8 * CURVE_STEPS, ABOVE = 7 * CURVE_STEPS, POINTS = CURVE_STEPS * CURVE_OCTAVES + 1 };
enum { WIDTH = BELOW + ABOVE + 1, ENERGIES = POINTS + WIDTH - 1 };

static double grid(int step) {
    return exp2((double)step / CURVE_STEPS);
}

// The means of `values` over gamma distributions of this shape.
static void average(const double values[ENERGIES], double shape, double means[POINTS]) {
    double weights[WIDTH], total = 0;
    for (int k = 0; k < WIDTH; k++)
        total += weights[k] = pow(grid(k - BELOW), shape) * exp(-grid(k - BELOW));
    for (int i = 0; i < POINTS; i++) {
        double sum = 0;
        for (int k = 0; k < WIDTH; k++)
            sum += weights[k] * values[i + k];
        means[i] = sum / total;
    }
}

double parker_number(const Species *species, double temperature) {
    double ratio = species->parker_temperature / temperature;
    return species->parker_limit /
           (1 + M_PI * sqrt(M_PI * ratio) / 2 + (M_PI + M_PI * M_PI / 4) * ratio);
}

static double rotational_probability(const Mixture *mixture, int s, double energy) {
    const Species *species = &mixture->species[s];
    if (species->rotational_dof == 0)
        return 0;
    if (mixture->rotational_law == LAW_DSMC_CONSTANT)
        return species->rotational_probability;
    double temperature = energy / (collision_shape(mixture, s, s) + species->rotational_dof / 2);
    return lesser(1 / parker_number(species, temperature), 1);
}

void borgnakke_rotation(const Mixture *mixture, int species, int partner, ExchangeCurve *curve) {
    double shape = collision_shape(mixture, species, partner), values[ENERGIES], means[POINTS];
    double own = mixture->species[species].rotational_dof / 2,
           other = mixture->species[partner].rotational_dof / 2;
    for (int k = 0; k < ENERGIES; k++) {
        // Half of the time the partner draws first, and leaves less.
        double energy = grid(k - BELOW),
               taken = rotational_probability(mixture, partner, energy) * other / (shape + other);
        values[k] = rotational_probability(mixture, species, energy) * (1 - taken / 2);
    }
    average(values, shape + 1, means); // the share is in proportion to E
    for (int i = 0; i < POINTS; i++)
        curve->logs[i] = log(means[i] * shape / (shape + own) + 1e-100);
}

static double vibrational_probability(const Mixture *mixture, int s, double energy) {
    const Species *species = &mixture->species[s];
    if (mixture->vibrational_law == LAW_DSMC_CONSTANT)
        return species->vibrational_probability;
    double temperature = energy / (collision_shape(mixture, s, s) + 1);
    return lesser(pow(temperature, mixture->encounters[s][s].omega) / species->bird_factor *
                      exp(-species->bird_exponent / cbrt(temperature)),
                  1);
}

// Level i is drawn with the weight (1 - i quantum/energy)^(shape - 1).
static double oscillator_share(double quantum, double energy, double shape) {
    if (energy > 100 * quantum)
        return energy / (shape + 1) - quantum * shape / (2 * shape + 2);
    double total = 0, sum = 0;
    for (int level = 0; level * quantum < energy; level++) {
        double weight = pow(1 - level * quantum / energy, shape - 1);
        total += weight;
        sum += weight * level * quantum;
    }
    return sum / total;
}

// A probability that rises with the energy fills the high levels first. They saturate, and the mode
// then fills more slowly than it began. This fit to the master equation of the levels, in the slope
// of log(1/Z) over log T, gives the time to half the energy.
static void slow_to_half_full(ExchangeCurve *curve) {
    double slope = 0;
    for (int i = 0; i < POINTS; i++) {
        if (i + 1 < POINTS)
            slope = (curve->logs[i + 1] - curve->logs[i]) * CURVE_STEPS / M_LN2;
        curve->logs[i] -= log(1 + 0.11 * clamp(slope, 0, 4.5));
    }
}

void borgnakke_vibration(const Mixture *mixture, int species, int partner, ExchangeCurve *curve) {
    const Species *s = &mixture->species[species];
    double shape = collision_shape(mixture, species, partner), values[ENERGIES], means[POINTS];
    double softest = INFINITY;
    for (int k = 0; k < ENERGIES; k++) {
        double energy = grid(k - BELOW), left = energy;
        for (const Oscillator *o = s->oscillators; o < s->oscillators + s->oscillator_count; o++) {
            softest = lesser(softest, o->temperature);
            for (int g = 0; g < o->degeneracy; g++)
                left -= oscillator_share(o->temperature, left, shape);
        }
        values[k] = vibrational_probability(mixture, species, energy) * (energy - left);
    }
    average(values, shape, means);
    for (int i = POINTS; i-- > 0;) {
        // In colder gas the grid misses the few collisions that reach the first level.
        if (i < POINTS - 1 && grid(i) < softest / 20) {
            curve->logs[i] = curve->logs[i + 1];
            continue;
        }
        double full = species_vibrational_energy(mixture, species, grid(i)) / s->gas_constant;
        curve->logs[i] = log(means[i] / full + 1e-100);
    }
    if (mixture->vibrational_law == LAW_DSMC_VARIABLE)
        slow_to_half_full(curve);
}

double curve_at(const ExchangeCurve *curve, double temperature) {
    double place = log2(temperature) * CURVE_STEPS;
    int i = (int)clamp(place, 0, POINTS - 2);
    return exp(curve->logs[i] + (place - i) * (curve->logs[i + 1] - curve->logs[i]));
}
