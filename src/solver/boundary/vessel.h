// An opening into a large vessel of gas at rest. Dense gas enters from it without loss, so the
// vessel's pressure and temperature are total values, and leaves into it as a jet, at its pressure.
// The pressure acts through the one wave that can run into the domain, and so not at all where the
// gas leaves at the speed of sound. Rarefied gas enters as the vessel's half Maxwellian.
#pragma once

#include "solver/boundary/boundary.h"

// Newton's method reaches this fraction of the speed of sound in a few steps.
static const double opening_precision = 1e-13;
enum { OPENING_ITERATIONS = 30 };

Primitive vessel_on_face(const OpenFace *face);
Primitive vessel_outside(const OpenFace *face);
