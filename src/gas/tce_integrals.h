// Bird's total collision energy model, in the mean over the collisions of gas at T and T_r. A pair
// reacts with the probability
//     P = C (E - E_a)^(b - 1 + omega) (1 - E_a/E)^(z + 3/2 - omega),
// where E is its translational energy and the part z/zeta of its rotational energy, and zeta the
// mean of its rotational degrees of freedom. The mean differs from the Arrhenius rate from which C
// is made: that part of two molecules' rotation has too thin a tail, and the probabilities of a
// pair, summed in the order of the list, are cut at 1.
#pragma once

#include "gas/mixture.h"

// T_r/T runs from 0 to 2.
enum { RATIO_STEPS = 16, RATIOS = 2 * RATIO_STEPS + 1 };

typedef struct {
    double log_rate;              // log k + E_a/T
    double rotation, translation; // of the pairs that react, over T; the second less E_a
} TceMeans;

void tce_means(const Mixture *mixture, int reaction, double temperature, TceMeans means[RATIOS]);

// The second molecule of the collision in which it happens.
static inline int reaction_mate(const GasReaction *reaction) {
    return reaction->reactants[1] == NO_SPECIES ? reaction->partner : reaction->reactants[1];
}

static inline bool reaction_recombines(const GasReaction *reaction) {
    return reaction->products[1] == NO_SPECIES;
}
