// Park's two-temperature model. Dissociation runs at k(sqrt(T T_v)), all else at k(T), and every
// reverse at k(T)/K_eq(T), with K_eq from the partition functions of the energies that the gas
// holds. Molecules come and go with the mean energy of their modes.
#pragma once

#include "gas/rate_law.h"

void park_prepare(const Mixture *mixture, GasTables *tables);
void park_coefficients(const Mixture *mixture, const double *amounts, double density, Rates *rates);
