#include "solver/particles/lots.h"

#include "solver/limits.h"

// Molecules hold the internal energies, in proportion to their number.
static double holding(const Mixture *mixture, const double *fractions) {
    return rotational_energy(mixture, fractions, 1);
}

static Lot make_lot(const Mixture *mixture, const Makeup *whole, Makeup own, double part,
                    double gas_constant) {
    double of_whole = holding(mixture, whole->fractions),
           held = of_whole > 0 ? holding(mixture, own.fractions) / of_whole : 1,
           row[MAX_SCALARS] = {0};
    own.rotation = held * whole->rotation;
    own.vibration = held * whole->vibration;
    makeup_to_row(mixture, &own, row);
    Lot lot = {part, mixture_gas_constant(mixture, own.fractions) / gas_constant, .species = -1};
    lot.weight = particle_weight(lot.warmth);
    for (int k = 0; k < internal_columns(mixture) + mixture->count; k++)
        lot.values[k] = (float)row[k];
    return lot;
}

int divide_into_lots(const SolverOptions *options, const double *values, double gas_constant,
                     double particles, Lot lots[MAX_SPECIES]) {
    const Mixture *mixture = options->mixture;
    if (!mixture || mixture->count == 1) {
        lots[0] = (Lot){1, 1, 1, -1};
        for (int k = 0; k < options->scalar_count; k++)
            lots[0].values[k] = (float)values[k];
        return 1;
    }
    Makeup whole = makeup_of_row(mixture, values), riders = {0};
    bool stands_alone[MAX_SPECIES];
    double alone = 0;
    for (int s = 0; s < mixture->count; s++) {
        stands_alone[s] =
            whole.fractions[s] * particles >=
            least_sample * particle_weight(mixture->species[s].gas_constant / gas_constant);
        alone += stands_alone[s] ? whole.fractions[s] : 0;
        riders.fractions[s] = stands_alone[s] ? 0 : whole.fractions[s];
    }
    int count = 0;
    for (int s = 0; s < mixture->count; s++) {
        if (!stands_alone[s])
            continue;
        Makeup own = riders;
        own.fractions[s] = alone;
        lots[count] = make_lot(mixture, &whole, own, whole.fractions[s] / alone, gas_constant);
        lots[count++].species = s;
    }
    if (count == 0)
        lots[count++] = make_lot(mixture, &whole, whole, 1, gas_constant);
    return count;
}
