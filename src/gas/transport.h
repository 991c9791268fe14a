// Chapman and Enskog's first approximation, as Hirschfelder, Curtiss and Bird write it. Viscosity
// and conductivity are each x.b, with H b = 1 and the mole fractions x. The rows of H are divided
// by x, so that a species may be absent.
#pragma once

#include "gas/tables.h"

void transport_prepare(const Mixture *mixture, GasTables *tables);
