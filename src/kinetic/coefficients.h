// The time coefficients of the integral solution, Eq. (9), as functions of x = dt/tau.
// They are divided by dt or dt^2, so fluxes come out per unit time and each cell may have its own
// dt.
#pragma once

#include "base/vec3.h"

typedef struct {
    double survival;        // exp(-x): the fraction of molecules that fly the whole step
    double a, b, c, d;      // delta_a/dt, delta_b/dt^2, delta_c/dt^2, delta_d/dt
    double colliding;       // delta_d/dt - exp(-x): free flight of those that collide in the step
    double colliding_slope; // delta_e/dt^2 + exp(-x)/2
} TimeCoefficients;

// `survival` is exp(-x), which callers compute for many cells at once.
INLINE TimeCoefficients time_coefficients(double x, double survival) {
    if (x > 0.25) {
        double inverse = 1 / x, d = (1 - survival) * inverse, e = (survival - d) * inverse;
        double c = 0.5 - (1 - d) * inverse;
        return (TimeCoefficients){
            survival,     1 - d,           (2 * d - 1 - survival) * inverse, c, d,
            d - survival, e + survival / 2};
    }
    // The closed forms cancel as x -> 0. phi_k = sum over n of (-x)^n / (n + k)! does not.
    double phi3 = 1;
#pragma GCC unroll 10
    for (int n = 13; n > 3; n--)
        phi3 = 1 - x * (1.0 / n) * phi3;
    phi3 *= 1.0 / 6;
    double phi2 = 0.5 - x * phi3, phi1 = 1 - x * phi2;
    return (TimeCoefficients){survival, x * phi2,          x * (2 * phi3 - phi2),       x * phi3,
                              phi1,     x * (phi1 - phi2), x * (phi2 - phi3 - phi1 / 2)};
}
