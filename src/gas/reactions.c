#include "gas/reactions.h"

#include "gas/park.h"
#include "gas/tce.h"
#include "gas/thermodynamics.h"

#include <float.h>
#include <stdlib.h>

// Below `cold`, in K, nothing passes a barrier of 50 times as much. Radicals below the mole
// fraction `rarest` are left alone there.
static const double cold = 1000, high_barrier = 50 * 1000, rarest = 1e-12;

static bool same_side(const int a[2], const int b[2]) {
    return (a[0] == b[0] && a[1] == b[1]) || (a[0] == b[1] && a[1] == b[0]);
}

// Null if there is no room for another.
static Process *process_of(const Mixture *mixture, const GasReaction *r, GasTables *tables) {
    Process *p = tables->processes;
    for (; p < tables->processes + tables->process_count; p++)
        if (same_side(p->reactants, r->reactants) && same_side(p->products, r->products) &&
            (mixture->reactions == REACTIONS_TCE ||
             (p->exponent == r->exponent && p->activation == r->activation)))
            return p;
    if (tables->process_count == MAX_PROCESSES)
        return NULL;
    tables->process_count++;
    *p = (Process){.reactants = {r->reactants[0], r->reactants[1]},
                   .products = {r->products[0], r->products[1]},
                   .has_partner = r->partner != NO_SPECIES,
                   .dissociates = r->reactants[1] == NO_SPECIES,
                   .exponent = r->exponent,
                   .activation = r->activation};
    p->heat = process_change(p, tables->formation);
    p->rotation = process_change(p, tables->half_dof);
    return p;
}

// Of two species that react over a low barrier, the one with more energy is the radical.
static void note_radical(GasTables *tables, const int side[2], double barrier) {
    int radical = side[1] != NO_SPECIES && tables->formation[side[1]] > tables->formation[side[0]]
                      ? side[1]
                      : side[0];
    for (int i = 0; i < tables->radical_count; i++)
        if (tables->radicals[i] == radical)
            return;
    if (barrier < high_barrier)
        tables->radicals[tables->radical_count++] = radical;
}

static int made_by(const Process *p, int s) {
    return (p->products[0] == s) + (p->products[1] == s) - (p->reactants[0] == s) -
           (p->reactants[1] == s);
}

// Gauss and Jordan's reduction of the processes. It prefers keys of high energy: those are the rare
// species, which would be lost in the round-off of the common ones.
static void choose_keys(const Mixture *mixture, GasTables *tables) {
    for (const Process *p = tables->processes; p < tables->processes + tables->process_count; p++) {
        double row[MAX_SPECIES];
        int key = NO_SPECIES, count = tables->key_count;
        for (int s = 0; s < mixture->count; s++) {
            row[s] = made_by(p, s);
            for (int k = 0; k < count; k++)
                row[s] -= made_by(p, tables->key_species[k]) * tables->followers[s].at[k];
            if (fabs(row[s]) > 1e-9 &&
                (key == NO_SPECIES || tables->formation[s] > tables->formation[key]))
                key = s;
        }
        if (key == NO_SPECIES)
            continue;
        for (int s = 0; s < mixture->count; s++)
            tables->followers[s].at[count] = row[s] / row[key];
        for (int k = 0; k < count; k++) {
            double part = tables->followers[key].at[k];
            for (int s = 0; s < mixture->count; s++)
                tables->followers[s].at[k] -= part * tables->followers[s].at[count];
        }
        tables->key_species[tables->key_count++] = key;
    }
    for (Process *p = tables->processes; p < tables->processes + tables->process_count; p++)
        for (int k = 0; k < tables->key_count; k++)
            p->keys[k] = made_by(p, tables->key_species[k]);
}

bool reactions_prepare(const Mixture *mixture, GasTables *tables) {
    if (mixture->reactions == REACTIONS_NONE)
        return true;
    for (int i = 0; i < mixture->reaction_count; i++) {
        const GasReaction *r = &mixture->reaction_list[i];
        Process *p = process_of(mixture, r, tables);
        if (!p)
            return false;
        p->factors[r->partner] += r->factor;
        tables->tce.process[i] = (int)(p - tables->processes);
        note_radical(tables, r->reactants, r->activation);
        if (mixture->reactions == REACTIONS_PARK)
            note_radical(tables, r->products, r->activation - p->heat);
    }
    choose_keys(mixture, tables);
    if (mixture->reactions == REACTIONS_PARK)
        park_prepare(mixture, tables);
    else
        tce_prepare(mixture, tables);
    return true;
}

bool may_react(const GasTables *tables, const double *amounts, double amount, double temperature) {
    double radicals = 0;
    for (int i = 0; i < tables->radical_count; i++)
        radicals += amounts[tables->radicals[i]];
    return temperature > cold || radicals > rarest * amount;
}

void reaction_rates(const Mixture *mixture, const double *amounts, double density,
                    Temperatures temperatures, Rates *rates) {
    rates->temperatures = temperatures;
    rates->thermal.temperature = -1;
    vibrators_at(mixture->tables, temperatures.vibration, &rates->own);
    if (mixture->reactions == REACTIONS_PARK)
        park_coefficients(mixture, amounts, density, rates);
    else if (mixture->reactions == REACTIONS_TCE)
        tce_coefficients(mixture, amounts, density, rates);
}

static void run_process(const Process *p, double extent, Parcel *parcel) {
    parcel->amounts[p->reactants[0]] -= extent;
    parcel->amounts[p->reactants[1]] -= extent;
    parcel->amounts[p->products[0]] += extent;
    parcel->amounts[p->products[1]] += extent;
    parcel->amounts[NO_SPECIES] = 1;
    parcel->translation -= extent * p->heat;
}

void add_reactions(const GasTables *tables, const RateCoefficients *coefficients,
                   const double *amounts, double dt, Parcel *parcel) {
    double rotation = 0, vibration = 0;
    for (int i = 0; i < tables->process_count; i++) {
        const Process *p = &tables->processes[i];
        const RateCoefficients *c = &coefficients[i];
        double extent = dt * (c->forward * amounts[p->reactants[0]] * amounts[p->reactants[1]] -
                              c->backward * amounts[p->products[0]] * amounts[p->products[1]]);
        run_process(p, extent, parcel);
        rotation += extent * c->rotation;
        vibration += extent * c->vibration;
    }
    parcel->rotation += rotation;
    parcel->vibration += vibration;
    parcel->translation -= rotation + vibration;
}

// The sum of the derivatives of a side's product of amounts, or a little more.
static double side_slope(const int side[2], const double *amounts) {
    return side[1] == NO_SPECIES
               ? 1
               : (side[0] == side[1] ? 2 : 1) * (amounts[side[0]] + amounts[side[1]]);
}

Stiffness reaction_stiffness(const Mixture *mixture, const RateCoefficients *coefficients,
                             const double *amounts) {
    const GasTables *tables = mixture->tables;
    Stiffness sum = {0, 0};
    for (int i = 0; i < tables->process_count; i++) {
        const Process *p = &tables->processes[i];
        const RateCoefficients *c = &coefficients[i];
        double forward = c->forward * amounts[p->reactants[0]] * amounts[p->reactants[1]],
               backward = c->backward * amounts[p->products[0]] * amounts[p->products[1]];
        sum.amounts += c->forward * side_slope(p->reactants, amounts) +
                       c->backward * side_slope(p->products, amounts);
        sum.heat += fabs(p->heat * (forward * (c->forward_slope + c->vibration_slope) -
                                    backward * c->backward_slope));
    }
    sum.heat /= 1.5 * total_amount(mixture, amounts);
    return sum;
}

void restore_elements(const Mixture *mixture, const Parcel *exact, Parcel *parcel) {
    const GasTables *tables = mixture->tables;
    double made[MAX_SPECIES];
    for (int k = 0; k < tables->key_count; k++)
        made[k] = parcel->amounts[tables->key_species[k]] - exact->amounts[tables->key_species[k]];
    for (int s = 0; s < mixture->count; s++) {
        double amount = exact->amounts[s];
        for (int k = 0; k < tables->key_count; k++)
            amount += tables->followers[s].at[k] * made[k];
        parcel->amounts[s] = amount;
    }
}

// How often a side can be used up.
static double supply(const int side[2], const double *amounts) {
    return side[1] == NO_SPECIES ? amounts[side[0]]
           : side[0] == side[1]  ? amounts[side[0]] / 2
                                 : lesser(amounts[side[0]], amounts[side[1]]);
}

// Makes up the lack of a species, or some of it, by the process that has the most to draw on. False
// if none has any.
static bool replenish(const GasTables *tables, int s, Parcel *parcel) {
    const Process *best = NULL;
    double most = 0;
    for (const Process *p = tables->processes; p < tables->processes + tables->process_count; p++) {
        int made = made_by(p, s);
        double yield = abs(made) * supply(made > 0 ? p->reactants : p->products, parcel->amounts);
        if (yield > most) {
            most = yield;
            best = p;
        }
    }
    if (best)
        run_process(best, lesser(most, -parcel->amounts[s]) / made_by(best, s), parcel);
    return best;
}

static double heat_of(const Parcel *parcel) {
    return parcel->translation + parcel->rotation + parcel->vibration;
}

void mend_parcel(const Mixture *mixture, const Parcel *safe, Parcel *parcel) {
    double kept = 1;
    for (int s = 0; s < mixture->count; s++)
        for (int turn = 0; parcel->amounts[s] < 0 && turn < mixture->count; turn++)
            if (!replenish(mixture->tables, s, parcel))
                break;
    for (int s = 0; s < mixture->count; s++) {
        if (parcel->amounts[s] >= 0)
            continue;
        // The round-off of an element that is absent must not stop the others.
        if (parcel->amounts[s] > -4 * DBL_EPSILON * total_amount(mixture, safe->amounts))
            parcel->amounts[s] = 0;
        else
            kept = lesser(kept, safe->amounts[s] / (safe->amounts[s] - parcel->amounts[s]));
    }
    if (!(heat_of(parcel) > 0))
        kept = lesser(kept, heat_of(safe) / (heat_of(safe) - heat_of(parcel)) / 2);
    if (kept == 1)
        return;
    for (int s = 0; s < mixture->count; s++)
        parcel->amounts[s] =
            greater(safe->amounts[s] + kept * (parcel->amounts[s] - safe->amounts[s]), 0);
    parcel->translation = safe->translation + kept * (parcel->translation - safe->translation);
    parcel->rotation = safe->rotation + kept * (parcel->rotation - safe->rotation);
    parcel->vibration = safe->vibration + kept * (parcel->vibration - safe->vibration);
}

void mixture_recombine(const Mixture *mixture, const double *catalysis, double *fractions) {
    for (int s = 0; s < mixture->count; s++) {
        int molecule = mixture->species[s].recombined;
        if (molecule == NO_SPECIES)
            continue;
        double mass = catalysis[s] * fractions[s];
        fractions[s] -= mass;
        fractions[molecule] += mass;
    }
}
