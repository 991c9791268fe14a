// The time coefficients of the integral solution, Eq. (9), as functions of x = dt/tau.
// They are divided by dt or dt^2, so fluxes come out per unit time and each cell may have its own
// dt.
#pragma once

#include "base/vec3.h"

#include <stdbool.h>

typedef struct {
    double survival;        // exp(-x): the fraction of molecules that fly the whole step
    double a, b, c, d;      // delta_a/dt, delta_b/dt^2, delta_c/dt^2, delta_d/dt
    double colliding;       // delta_d/dt - exp(-x): free flight of those that collide in the step
    double colliding_slope; // delta_e/dt^2 + exp(-x)/2
} TimeCoefficients;

// `survival` is exp(-x), which callers compute for many cells at once.
INLINE TimeCoefficients time_coefficients(double x, double survival) {
    // The closed forms cancel as x -> 0. phi_k = sum over n of (-x)^n / (n + k)! does not. Both are
    // found, so that a loop over cells has no branch.
    double small = lesser(x, 0.25), phi3 = 1;
#pragma GCC unroll 10
    for (int n = 13; n > 3; n--)
        phi3 = 1 - small * (1.0 / n) * phi3;
    phi3 *= 1.0 / 6;
    double phi2 = 0.5 - small * phi3, phi1 = 1 - small * phi2, inverse = 1 / greater(x, 0.25),
           d = (1 - survival) * inverse, e = (survival - d) * inverse;
    bool closed = x > small;
    return (TimeCoefficients){survival,
                              closed ? 1 - d : x * phi2,
                              closed ? (2 * d - 1 - survival) * inverse : x * (2 * phi3 - phi2),
                              closed ? 0.5 - (1 - d) * inverse : x * phi3,
                              closed ? d : phi1,
                              closed ? d - survival : x * (phi1 - phi2),
                              closed ? e + survival / 2 : x * (phi2 - phi3 - phi1 / 2)};
}
