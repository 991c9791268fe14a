// The rates that DSMC's total collision energy model gives, from a table in T and T_r/T. Each
// reaction runs one way only. It pools all the energy of its molecules, the third body's too, and
// the modes of the products share what is left as if at one temperature.
#pragma once

#include "gas/rate_law.h"

void tce_prepare(const Mixture *mixture, GasTables *tables);
void tce_coefficients(const Mixture *mixture, const double *amounts, double density, Rates *rates);
