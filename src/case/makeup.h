// What a case says of a real gas's makeup: in a state, and at a boundary.
#pragma once

#include "case/atmosphere.h"
#include "case/document.h"
#include "solver/solver.h"

// The index of the species that an entry is named after.
bool find_species(const Mixture *mixture, const Entry *entry, int *species, Error *error);

// Refuses the keys of `section` that only a real gas has, unless the gas is one.
bool check_gas_is_real(const SolverOptions *options, const Entry *section, Error *error);

// From mole fractions, which need not add up to 1 exactly. `entry` is for messages.
bool fractions_of_moles(const Mixture *mixture, const double *moles, const Entry *entry,
                        double *fractions, Error *error);

// The mole fractions of those of the atmosphere's species that the mixture has. Returns their sum
// before it was made 1.
double atmosphere_moles(const Mixture *mixture, const Atmosphere *atmosphere, double *moles);

// Gives the internal energies of these temperatures.
void warm_makeup(const Mixture *mixture, Makeup *makeup, double rotation, double vibration);

// The gas of translation, and with its rotation in equilibrium if that is asked for.
Gas gas_of_fractions(const Mixture *mixture, const double *fractions, double temperature,
                     bool with_rotation);
