// Steady expansion from a vessel, and the one shock or rarefaction that takes a gas to a given
// pressure. See Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4.
#pragma once

#include "kinetic/gas.h"

// The gas behind that wave.
typedef struct {
    double push;  // the speed that it has gained along the wave's way, m/s
    double slope; // d push/dp
    double theta;
} Behind;

static inline Behind behind_wave(double gamma, Primitive ahead, double pressure) {
    double before = ahead.density * ahead.theta, ratio = pressure / before;
    if (ratio > 1) {
        double k = (gamma - 1) / (gamma + 1), stiff = pressure + k * before,
               per_flux = sqrt(2 / ((gamma + 1) * ahead.density * stiff));
        return (Behind){(pressure - before) * per_flux,
                        per_flux * (1 - (pressure - before) / (2 * stiff)),
                        ahead.theta * ratio * (k * ratio + 1) / (ratio + k)};
    }
    double sound = sqrt(gamma * ahead.theta), slowing = pow(ratio, (gamma - 1) / (2 * gamma));
    return (Behind){2 * sound / (gamma - 1) * (slowing - 1), sound * slowing / (gamma * pressure),
                    ahead.theta * square(slowing)};
}

// The speed at which gas from a vessel is sonic.
static inline double throat_speed(const Gas *gas, double vessel_theta) {
    return sqrt(2 * gas_gamma(gas) / (gas_gamma(gas) + 1) * vessel_theta);
}

static inline double expanded_theta(const Gas *gas, double vessel_theta, double speed) {
    return vessel_theta - square(speed) / (gas->internal_dof + 5);
}

// The gas of a vessel once it has reached a velocity without loss.
static inline Primitive expanded_state(const Gas *gas, Primitive vessel, Vec3 velocity) {
    double theta = expanded_theta(gas, vessel.theta, norm(velocity));
    return (Primitive){vessel.density * pow(theta / vessel.theta, (gas->internal_dof + 3) / 2),
                       velocity, theta};
}
