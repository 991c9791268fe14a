#include "case/makeup.h"

#include "case/keys.h"

#include <string.h>

// Rounded mole fractions may miss 1 by this much.
static const double rounding = 0.011;

bool find_species(const Mixture *mixture, const Entry *entry, int *species, Error *error) {
    const char *names[MAX_SPECIES];
    for (*species = 0; *species < mixture->count; ++*species)
        if (strcmp(names[*species] = mixture->species[*species].name, entry->key) == 0)
            return true;
    return refuse_word(entry, "the gas has no such species", entry->key, names,
                       (size_t)mixture->count, error);
}

bool check_gas_is_real(const SolverOptions *options, const Entry *section, Error *error) {
    static const char *const keys[] = {"composition", "rotational_temperature",
                                       "vibrational_temperature", "catalysis"};
    for (size_t k = 0; k < LENGTH(keys) && !options->mixture; k++)
        if (entry_find(section, keys[k]))
            return refuse_entry(entry_find(section, keys[k]), error,
                                "this gas has one species and one temperature; remove this, or "
                                "give a real gas, as in gas: {preset: air5} or {species: [N2]}");
    return true;
}

bool fractions_of_moles(const Mixture *mixture, const double *moles, const Entry *entry,
                        double *fractions, Error *error) {
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += moles[s];
    if (sum == 0)
        return refuse_entry(entry, error,
                            "the gas is a mixture, and nothing says of what; add its mole "
                            "fractions, as in composition: {%s: 0.5, %s: 0.5}",
                            mixture->species[0].name, mixture->species[mixture->count > 1].name);
    if (fabs(sum - 1) > rounding)
        return refuse_entry(entry, error, "the mole fractions add up to %.4g; make that 1", sum);
    mixture_mass_fractions(mixture, moles, fractions);
    return true;
}

double atmosphere_moles(const Mixture *mixture, const Atmosphere *atmosphere, double *moles) {
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += moles[s] = atmosphere_fraction(atmosphere, mixture->species[s].name);
    for (int s = 0; s < mixture->count && sum > 0; s++)
        moles[s] /= sum;
    return sum;
}

void warm_makeup(const Mixture *mixture, Makeup *makeup, double rotation, double vibration) {
    makeup->rotation = rotational_energy(mixture, makeup->fractions, rotation);
    makeup->vibration = vibrational_energy(mixture, makeup->fractions, vibration);
}

Gas gas_of_fractions(const Mixture *mixture, const double *fractions, double temperature,
                     bool with_rotation) {
    Transfer transfer = mixture_transport(mixture, fractions, temperature);
    Gas gas = translational_gas(mixture, fractions, temperature, &transfer);
    gas.internal_dof = with_rotation ? mean_rotational_dof(mixture, fractions) : 0;
    return gas;
}
