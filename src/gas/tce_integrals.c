#include "gas/tce_integrals.h"

#include "base/vec3.h"
#include "gas/collisions.h"

// The trapezoidal rule in the logarithm of an energy, or in a variable that turns from logarithmic
// to even, converges as fast as Gauss's and bears the singularity at the threshold.
enum { EXCESS_NODES = 32 };
static const double excess_step = 0.4, least_log_excess = -9, rotation_step = 0.6;

typedef struct {
    double log_factor, activation, threshold, rotation_part, excess_power, energy_power;
} Probability;

static Probability probability_of(const Mixture *mixture, const GasReaction *r, double half_dof) {
    int a = r->reactants[0], b = reaction_mate(r);
    double z = r->internal_dof, shape = collision_shape(mixture, a, b);
    return (Probability){log((a == b ? 2 : 1) * r->factor /
                             collision_coefficient(mixture, a, b, 1) * tgamma(z + shape) /
                             tgamma(z + r->exponent + 1.5)),
                         r->activation,
                         r->threshold,
                         half_dof > 0 ? z / half_dof : 0,
                         r->exponent + z + 0.5,
                         z + shape - 1};
}

static double probability_at(const Probability *p, double translation, double rotation) {
    double energy = translation + p->rotation_part * rotation;
    return energy > p->threshold
               ? exp(p->log_factor + p->excess_power * log(energy - p->activation) -
                     p->energy_power * log(energy))
               : 0;
}

// A reaction, and those of its pair that come before it.
typedef struct {
    int count;
    Probability own, of[MAX_REACTIONS];
    double shape, half_dof;
} Rivals;

static void find_rivals(const Mixture *mixture, int reaction, Rivals *rivals) {
    const GasReaction *list = mixture->reaction_list;
    int a = list[reaction].reactants[0], b = reaction_mate(&list[reaction]);
    rivals->count = 0;
    rivals->shape = collision_shape(mixture, a, b);
    rivals->half_dof =
        (mixture->species[a].rotational_dof + mixture->species[b].rotational_dof) / 2;
    for (const GasReaction *r = list; r < list + reaction; r++) {
        int c = r->reactants[0], d = reaction_mate(r);
        if (!reaction_recombines(r) && ((a == c && b == d) || (a == d && b == c)))
            rivals->of[rivals->count++] = probability_of(mixture, r, rivals->half_dof);
    }
    rivals->own = probability_of(mixture, &list[reaction], rivals->half_dof);
}

// Over the translational energies, for one rotational energy: the mean probability times
// exp(E_a/T), and the same times the translational energy over T.
static void mean_over_translation(const Rivals *rivals, double t, double rotation, double sums[2]) {
    const Probability *own = &rivals->own;
    double least = greater(own->threshold - own->rotation_part * rotation, 0) / t,
           scale = excess_step / tgamma(rivals->shape), growth = exp(excess_step),
           excess = exp(least_log_excess);
    sums[0] = sums[1] = 0;
    for (int i = 0; i < EXCESS_NODES; i++) {
        double x = least + excess, taken = 0;
        for (const Probability *p = rivals->of; p < rivals->of + rivals->count; p++)
            taken += probability_at(p, x * t, rotation);
        double weight = scale * excess *
                        exp((rivals->shape - 1) * log(x) - x + own->activation / t) *
                        lesser(probability_at(own, x * t, rotation), greater(1 - taken, 0));
        sums[0] += weight;
        sums[1] += weight * x;
        excess *= growth;
    }
}

// The sums of the weights, and of the probability alone and times each of the two energies.
typedef struct {
    double weight, rate, rotation, translation;
} Sums;

static void sum_over_rotation(const Rivals *rivals, double t, Sums sums[RATIOS]) {
    const Probability *own = &rivals->own;
    double inner[2];
    mean_over_translation(rivals, t, 0, inner);
    for (int k = 0; k < RATIOS; k++)
        sums[k] = k && rivals->half_dof > 0 ? (Sums){0} : (Sums){1, inner[0], 0, inner[1]};
    double reach = 20 + (own->rotation_part > 0 ? own->threshold / (t * own->rotation_part) : 0);
    int nodes = rivals->half_dof > 0 ? (int)((lesser(reach, 100) + 8) / rotation_step) : 0;
    for (int i = 0; i < nodes; i++) {
        double s = i * rotation_step - 8, x = log1p(exp(s)),
               density = pow(x, rivals->half_dof - 1) / (1 + exp(-s));
        mean_over_translation(rivals, t, x * t, inner);
        for (int k = 1; k < RATIOS; k++) {
            double weight = density * exp(-lesser(x * RATIO_STEPS / k, 600));
            sums[k].weight += weight;
            sums[k].rate += weight * inner[0];
            sums[k].rotation += weight * inner[0] * x;
            sums[k].translation += weight * inner[1];
        }
    }
}

void tce_means(const Mixture *mixture, int reaction, double temperature, TceMeans means[RATIOS]) {
    const GasReaction *r = &mixture->reaction_list[reaction];
    int a = r->reactants[0], b = reaction_mate(r);
    if (reaction_recombines(r)) { // too rare to be cut
        double half = (mixture->species[a].rotational_dof + mixture->species[b].rotational_dof) / 2;
        for (int k = 0; k < RATIOS; k++)
            means[k] = (TceMeans){log(r->factor) + r->exponent * log(temperature),
                                  half * k / RATIO_STEPS, greater(r->exponent + 1.5, 0)};
        return;
    }
    Rivals rivals;
    Sums sums[RATIOS];
    find_rivals(mixture, reaction, &rivals);
    sum_over_rotation(&rivals, temperature, sums);
    double collisions = collision_coefficient(mixture, a, b, temperature) / (a == b ? 2 : 1);
    for (int k = 0; k < RATIOS; k++) {
        double rate = sums[k].rate + 1e-100;
        means[k] = (TceMeans){log(collisions * rate / sums[k].weight), sums[k].rotation / rate,
                              sums[k].translation / rate - r->activation / temperature};
    }
}
