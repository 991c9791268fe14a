// The law of mass action, for either rule of rates.
#pragma once

#include "gas/rate_law.h"

// False if there are too many processes.
bool reactions_prepare(const Mixture *mixture, GasTables *tables);

// False for gas that is too cold to dissociate and has no radicals.
bool may_react(const GasTables *tables, const double *amounts, double amount, double temperature);

void reaction_rates(const Mixture *mixture, const double *amounts, double density,
                    Temperatures temperatures, Rates *rates);

// Adds to `parcel` what the reactions of gas with these amounts do in dt.
void add_reactions(const GasTables *tables, const RateCoefficients *coefficients,
                   const double *amounts, double dt, Parcel *parcel);

// How fast reactions undo a disturbance, 1/s: of the amounts, and through the heat that they take.
typedef struct {
    double amounts, heat;
} Stiffness;

Stiffness reaction_stiffness(const Mixture *mixture, const RateCoefficients *coefficients,
                             const double *amounts);

// Rids `parcel` of the round-off of many steps, by giving it the elements of `exact` again.
void restore_elements(const Mixture *mixture, const Parcel *exact, Parcel *parcel);

// Turns reactions back until no amount is negative and some heat is left. `safe` has the same
// elements and energy, and needs no mending.
void mend_parcel(const Mixture *mixture, const Parcel *safe, Parcel *parcel);
