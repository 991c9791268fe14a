#include "gas/relaxation_times.h"

#include "base/memory.h"
#include "gas/borgnakke.h"
#include "gas/collisions.h"

enum { ROWS = (ROW_OCTAVES << ROW_BITS) + 1 };

static const double atmosphere = 101325, atomic_mass = 1.66053907e-27;

static double softest_quantum(const Species *species) {
    double least = INFINITY;
    for (int i = 0; i < species->oscillator_count; i++)
        least = lesser(least, species->oscillators[i].temperature);
    return least;
}

// 1/(n tau), m3/s. p tau = exp(a (T^(-1/3) - b) - 18.42) atm s, to which Park adds 1/(n c sigma).
static double millikan_white(const Mixture *mixture, int s, int partner, double temperature) {
    const Species *species = &mixture->species[s];
    const Encounter *e = &mixture->encounters[s][partner];
    double a = e->millikan_a, b = e->millikan_b;
    if (a == 0) {
        double mass = reduced_mass(mixture, s, partner) / atomic_mass;
        a = 1.16e-3 * sqrt(mass) * pow(softest_quantum(species), 4.0 / 3);
        b = 0.015 * sqrt(sqrt(mass));
    }
    double exponent = lesser(a * (1 / cbrt(temperature) - b) - 18.42, 200),
           speed = sqrt(8 * species->gas_constant * temperature / M_PI), ratio = 5e4 / temperature;
    return 1 / (atmosphere * exp(exponent) / (BOLTZMANN * temperature) +
                1 / (speed * species->limiting_section * ratio * ratio));
}

static bool is_dsmc(RelaxationLaw law) {
    return law == LAW_DSMC_CONSTANT || law == LAW_DSMC_VARIABLE;
}

// Adds what species s gains from its collisions with `partner` to the column of their pair.
static void add_terms(const Mixture *mixture, int s, int partner, RelaxationTerms *column,
                      size_t stride) {
    const Species *species = &mixture->species[s];
    bool rotates = species->rotational_dof > 0, vibrates = species->oscillator_count > 0;
    RelaxationLaw rotational = mixture->rotational_law, vibrational = mixture->vibrational_law;
    ExchangeCurve rotation, vibration;
    if (rotates && is_dsmc(rotational))
        borgnakke_rotation(mixture, s, partner, &rotation);
    if (vibrates && is_dsmc(vibrational))
        borgnakke_vibration(mixture, s, partner, &vibration);
    for (size_t row = 0; row < ROWS; row++) {
        double step = (double)(row % (1 << ROW_BITS)) / (1 << ROW_BITS),
               t = ldexp(1 + step, (int)(row >> ROW_BITS)),
               collisions = collision_coefficient(mixture, s, partner, t);
        if (rotates) {
            double part = is_dsmc(rotational)        ? curve_at(&rotation, t)
                          : rotational == LAW_NUMBER ? 1 / mixture->rotational_number
                                                     : 1 / parker_number(species, t),
                   capacity = species->rotational_dof / 2;
            column[row * stride] +=
                (RelaxationTerms){capacity * part * collisions / BOLTZMANN, 0, capacity, 0};
        }
        if (vibrates) {
            double rate = is_dsmc(vibrational)        ? collisions * curve_at(&vibration, t)
                          : vibrational == LAW_NUMBER ? collisions / mixture->vibrational_number
                                                      : millikan_white(mixture, s, partner, t),
                   energy =
                       species_vibrational_energy(mixture, s, t) / species->gas_constant + 1e-30;
            column[row * stride] += (RelaxationTerms){0, energy * rate / BOLTZMANN, 0, energy};
        }
    }
}

static bool is_molecule(const Species *species) {
    return species->rotational_dof > 0 || species->oscillator_count > 0;
}

void relaxation_prepare(const Mixture *mixture, GasTables *tables) {
    size_t count = 0;
    for (int i = 0; i < mixture->count; i++)
        for (int j = 0; j <= i; j++)
            if (is_molecule(&mixture->species[i]) || is_molecule(&mixture->species[j])) {
                tables->relaxing[count][0] = i;
                tables->relaxing[count++][1] = j;
            }
    tables->relaxing_count = (int)count;
    tables->relaxation = NEW(RelaxationTerms, ROWS * count);
    for (size_t p = 0; p < count; p++) {
        int i = tables->relaxing[p][0], j = tables->relaxing[p][1];
        add_terms(mixture, i, j, tables->relaxation + p, count);
        if (i != j)
            add_terms(mixture, j, i, tables->relaxation + p, count);
    }
}

ModeRates mixture_relaxation_rates(const Mixture *mixture, const double *fractions, double density,
                                   double temperature) {
    double amounts[MAX_SPECIES], amount = 0;
    for (int s = 0; s < mixture->count; s++)
        amount += amounts[s] = greater(fractions[s], 0) * mixture->species[s].gas_constant;
    Relaxation rates = relaxation_at(mixture->tables, amounts, amount, density, temperature);
    return (ModeRates){rates.rotation, rates.vibration};
}
