// What `check` says of a gas with species.
#pragma once

#include "gas/mixture.h"

// `fractions` are by mass.
void print_mixture(const Mixture *mixture, const double *fractions, double density,
                   double temperature);
