// Maxwell's wall: the accommodated fraction of the gas leaves as the wall's Maxwellian, and the
// rest is mirrored.
#pragma once

#include "solver/boundary/boundary.h"

extern const SurfaceKernel maxwell_kernel;
