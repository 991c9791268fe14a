#include "gas/thermodynamics.h"

// Molecules rarer than this have no temperature of their own: their energy is round-off.
static const double rarest = 1e-12;

static void amounts_of(const Mixture *mixture, const double *fractions, double *amounts) {
    for (int s = 0; s < mixture->count; s++)
        amounts[s] = fractions[s] * mixture->species[s].gas_constant;
}

double mixture_gas_constant(const Mixture *mixture, const double *fractions) {
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += fractions[s] * mixture->species[s].gas_constant;
    return sum;
}

double formation_energy(const Mixture *mixture, const double *fractions) {
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += fractions[s] * mixture->species[s].formation;
    return sum;
}

double rotational_energy(const Mixture *mixture, const double *fractions, double temperature) {
    double amounts[MAX_SPECIES];
    amounts_of(mixture, fractions, amounts);
    return rotational_capacity(mixture, amounts) * temperature;
}

double vibrational_energy(const Mixture *mixture, const double *fractions, double temperature) {
    double amounts[MAX_SPECIES];
    amounts_of(mixture, fractions, amounts);
    return vibration_at(mixture->tables, amounts, temperature).energy;
}

double vibrational_capacity(const Mixture *mixture, const double *fractions, double temperature) {
    double amounts[MAX_SPECIES];
    amounts_of(mixture, fractions, amounts);
    return vibration_at(mixture->tables, amounts, temperature).capacity;
}

double species_vibrational_energy(const Mixture *mixture, int species, double temperature) {
    const Species *s = &mixture->species[species];
    double sum = 0, inverse = 1 / greater(temperature, 1e-30);
    for (const Oscillator *o = s->oscillators; o < s->oscillators + s->oscillator_count; o++)
        sum += o->degeneracy * o->temperature * occupancy(o->temperature * inverse);
    return s->gas_constant * sum;
}

void mixture_mass_fractions(const Mixture *mixture, const double *moles, double *fractions) {
    double mass = 0;
    for (int s = 0; s < mixture->count; s++)
        mass += moles[s] / mixture->species[s].gas_constant;
    for (int s = 0; s < mixture->count; s++)
        fractions[s] = moles[s] / mixture->species[s].gas_constant / mass;
}

void vibrators_at(const GasTables *tables, double temperature, Vibrators *vibrators) {
    vibrators->temperature = temperature;
    for (int s = 0; s <= MAX_SPECIES; s++) {
        vibrators->energy[s] = vibrators->capacity[s] = 0;
        vibrators->partition[s] = 1;
    }
    double inverse = 1 / greater(temperature, 1e-30);
    for (int i = 0; i < tables->oscillator_count; i++) {
        const SpeciesOscillator *o = &tables->oscillators[i];
        double x = o->temperature * inverse, n = occupancy(x);
        vibrators->energy[o->species] += o->degeneracy * o->temperature * n;
        vibrators->capacity[o->species] += o->degeneracy * n * (1 + n) * x * x;
        for (int g = 0; g < (int)o->degeneracy; g++)
            vibrators->partition[o->species] *= 1 + n;
    }
}

// The first guess gives all oscillators their mean theta_v. In hot gas that is too hot by their
// variance over 12 T. Newton's method goes on from there, and is safe: log e_v is convex in 1/T.
static double vibrational_temperature(const GasTables *tables, const Parcel *parcel, double amount,
                                      double otherwise) {
    double count = 0, quantum = 0, squares = 0, energy = parcel->vibration;
    for (int i = 0; i < tables->oscillator_count; i++) {
        const SpeciesOscillator *o = &tables->oscillators[i];
        double own = parcel->amounts[o->species] * o->degeneracy;
        count += own;
        quantum += own * o->temperature;
        squares += own * square(o->temperature);
    }
    if (!(count > rarest * amount))
        return otherwise;
    if (!(energy > 1e-200 * quantum))
        return 0;
    double ratio = quantum / energy, x = ratio > 1e-4 ? log(1 + ratio) : log1p(ratio),
           variance = squares / quantum * (count / quantum) - 1; // over the mean's square
    double temperature = quantum / count * (12 + x * x) / (x * (12 + (1 + variance) * x * x));
    for (int turn = 0; turn < 30 && tables->oscillator_count > 1; turn++) {
        Vibration v = vibration_at(tables, parcel->amounts, temperature);
        double excess = fabs(v.energy - energy) < 0.01 * energy
                            ? 2 * (v.energy - energy) / (v.energy + energy)
                            : log(v.energy / energy),
               step = excess * v.energy / (v.capacity * temperature);
        temperature /= 1 + step;
        if (fabs(step) < 1e-4) // what is left is its square
            break;
    }
    return temperature;
}

Temperatures parcel_temperatures(const Mixture *mixture, const Parcel *parcel) {
    double amount = total_amount(mixture, parcel->amounts),
           capacity = rotational_capacity(mixture, parcel->amounts),
           translation = amount > 0 ? greater(parcel->translation, 0) / (1.5 * amount) : 0;
    return (Temperatures){translation,
                          capacity > rarest * amount ? greater(parcel->rotation, 0) / capacity
                                                     : translation,
                          vibrational_temperature(mixture->tables, parcel, amount, translation)};
}

Temperatures mixture_temperatures(const Mixture *mixture, const Makeup *makeup, double theta) {
    Parcel parcel = {{0}, 1.5 * theta, makeup->rotation, makeup->vibration};
    for (int s = 0; s < mixture->count; s++)
        parcel.amounts[s] = greater(makeup->fractions[s], 0) * mixture->species[s].gas_constant;
    return parcel_temperatures(mixture, &parcel);
}
