// One step of reactions and relaxation together, by the Rosenbrock method ROS2 of Verwer, Spee,
// Blom and Hundsdorfer (1999). It is L-stable, of second order with any Jacobian, and leaves a
// steady state alone. The unknowns are what the sources add to the key species and to the two
// modes, so elements and energy are kept however badly the matrix is conditioned.
#pragma once

#include "gas/step.h"

// `forced` is what transport alone makes of `start`, whose rates are given. Returns the error in
// tolerances. The result may need mending.
double stiff_step(const Conditions *conditions, const Parcel *start, const Rates *rates,
                  const Parcel *forced, double dt, Parcel *result);

// What the sources make of `push`, which is given evenly over dt: by Euler's implicit rule, and as
// if it were small.
void small_change(const Conditions *conditions, const Parcel *start, const Rates *rates,
                  const Parcel *push, double dt, Parcel *change);
