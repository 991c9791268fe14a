#include "solver/particles/lots.h"

#include "solver/limits.h"

// A light species gets light particles, so that the count goes half by mass and half by pressure. A
// minor one gets lighter ones still, so that it keeps its share of the count.
Weights particle_weights(const Scalars *scalars, const double *values, double gas_constant) {
    Weights weights;
    for (int q = 0; q < scalars->quads; q++) {
        Double4 fractions = ((const Double4 *)values)[q] * scalars->is_fraction[q],
                by_mass = 2 * gas_constant / (gas_constant + scalars->gas_constants[q]);
        ((Double4 *)weights.of)[q] =
            quad_choose(fractions > faint_trace * by_mass,
                        quad_lesser(by_mass, fractions * (1 / least_species_share)), quad_of(0));
    }
    return weights;
}

Weights cell_weights(const Scalars *scalars, const Problem *problem, LocalIndex cell) {
    Double4 most[MAX_QUADS] = {0};
    for (int q = 0; q < scalars->quads; q++)
        most[q] = quad_greater(scalar_quads(scalars, scalars->values, cell)[q],
                               scalar_quads(scalars, scalars->usual, cell)[q]);
    return particle_weights(scalars, (const double *)most, cell_gas(problem, cell)->gas_constant);
}

// Sums over a part of the gas, per unit mass of the whole.
typedef struct {
    double gas_constant;
    double holding; // of internal energy: molecules hold it in proportion to their number
} Portion;

static Portion add_species(Portion sum, const Species *species, double fraction) {
    double amount = fraction * species->gas_constant;
    return (Portion){sum.gas_constant + amount, sum.holding + amount * species->rotational_dof};
}

static Lot undivided(const Scalars *scalars, const double *values, double warmth) {
    Lot lot = {1, warmth, 2 / (1 + warmth), -1};
    for (int q = 0; q < scalars->quads; q++)
        lot.values[q] = quad_narrow(((const Double4 *)values)[q]);
    return lot;
}

int divide_into_lots(const Scalars *scalars, const Mixture *mixture, const double *values,
                     double gas_constant, double particles, const Weights *weights,
                     Lot lots[MAX_SPECIES]) {
    Lot common = lots[0] = undivided(scalars, values, 1);
    if (!scalars->is_mixed)
        return 1;
    int first = internal_columns(mixture), count = 0, columns[MAX_SPECIES];
    Portion whole = {0}, riders = {0};
    double alone = 0;
    for (int k = first; k < scalars->width; k++) {
        whole = add_species(whole, &mixture->species[k - first], greater(values[k], 0));
        if (weights->of[k] > 0 && values[k] * particles >= least_sample * weights->of[k]) {
            columns[count++] = k;
            alone += values[k];
            ((float *)common.values)[k] = 0;
        } else {
            riders = add_species(riders, &mixture->species[k - first], greater(values[k], 0));
        }
    }
    if (count == 0) {
        lots[0] = undivided(scalars, values, whole.gas_constant / gas_constant);
        return 1;
    }
    for (int n = 0; n < count; n++) {
        int k = columns[n];
        Portion own = add_species(riders, &mixture->species[k - first], alone);
        Lot *lot = &lots[n];
        *lot = common;
        lot->part = values[k] / alone;
        lot->warmth = own.gas_constant / gas_constant;
        lot->weight = weights->of[k];
        lot->column = k;
        ((float *)lot->values)[k] = (float)alone;
        for (int mode = 0; mode < first && whole.holding > 0; mode++)
            lot->values[0][mode] = (float)(values[mode] * own.holding / whole.holding);
    }
    return count;
}
