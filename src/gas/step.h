// What the two ways of taking a step with sources share.
#pragma once

#include "gas/rate_law.h"
#include "gas/thermodynamics.h"

typedef struct {
    const Mixture *mixture;
    double density;
    const Temperatures *usual; // or null
    double own_weight;         // of the parcel's own temperatures in the rates of reaction
} Conditions;

static inline Temperatures rate_temperatures(const Conditions *conditions, const Parcel *parcel) {
    const Temperatures *usual = conditions->usual;
    double weight = conditions->own_weight;
    if (weight == 0)
        return *usual;
    Temperatures own = parcel_temperatures(conditions->mixture, parcel);
    if (!usual)
        return own;
    return (Temperatures){usual->translation + weight * (own.translation - usual->translation),
                          usual->rotation + weight * (own.rotation - usual->rotation),
                          usual->vibration + weight * (own.vibration - usual->vibration)};
}

// base + part (to - from)
static inline void parcel_shift(int count, const Parcel *base, double part, const Parcel *from,
                                const Parcel *to, Parcel *result) {
    for (int s = 0; s < count; s++)
        result->amounts[s] = base->amounts[s] + part * (to->amounts[s] - from->amounts[s]);
    result->amounts[NO_SPECIES] = 1;
    result->translation = base->translation + part * (to->translation - from->translation);
    result->rotation = base->rotation + part * (to->rotation - from->rotation);
    result->vibration = base->vibration + part * (to->vibration - from->vibration);
}

// The error that one step may make in an amount or an energy, over that quantity. Small ones count
// as this part of the whole.
#define STEP_TOLERANCE 5e-3
#define MINOR_SPECIES 1e-3
#define MINOR_MODE 1e-2

// The reactions feel an error in the temperature several times as much.
#define TRANSLATION_WEIGHT 3

static inline double relative_gap(double a, double b, double least) {
    return fabs(a - b) / (fabs(a) + least);
}

// How far two results of a step differ, in tolerances. It is not a number if one of them is not.
static inline double parcel_distance(const Mixture *mixture, const Parcel *a, const Parcel *b) {
    double least = MINOR_SPECIES * total_amount(mixture, a->amounts), worst = 0;
    for (int s = 0; s < mixture->count; s++)
        worst = greater(worst, relative_gap(a->amounts[s], b->amounts[s], least));
    least = MINOR_MODE * (fabs(a->translation) + fabs(a->rotation) + fabs(a->vibration));
    worst = greater(worst, relative_gap(a->rotation, b->rotation, least));
    worst = greater(worst, relative_gap(a->vibration, b->vibration, least));
    worst =
        greater(worst, TRANSLATION_WEIGHT * relative_gap(a->translation, b->translation, least));
    return worst * (1 / STEP_TOLERANCE);
}
