// The wall of Cercignani and Lampis, sampled as by Lord (Phys. Fluids A 3, 706, 1991). In the
// wall's frame, each of two tangential and two normal components of the velocity becomes
//
//   sqrt(1 - alpha) v + sqrt(alpha theta_w) N
//
// with a normal deviate N and its own accommodation of energy, alpha. The normal speed is the
// length of its two, of which the second starts at 0. Momentum along the wall is accommodated by
// sigma = 1 - sqrt(1 - alpha_t).
#pragma once

#include "solver/boundary/boundary.h"

void cll_prepare(Boundary *wall, const Gas *gas, double normal_energy, double tangential_momentum,
                 double internal_energy);
