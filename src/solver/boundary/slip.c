// Maxwell's slip and jump.
#include "solver/boundary/boundary.h"

// m
static double slip_length(double accommodation, double tau, double wall_theta) {
    return (2 / accommodation - 1) * tau * sqrt(M_PI / 2 * wall_theta);
}

SlipWeights slip_weights(const Boundary *wall, const Gas *gas, double distance, double tau,
                         double wall_theta) {
    if (boundary_is_mirror(wall))
        return (SlipWeights){0, 0};
    double gamma = gas_gamma(gas);
    double slip = slip_length(wall->accommodation.momentum, tau, wall_theta),
           jump = slip_length(wall->accommodation.energy, tau, wall_theta) * 2 * gamma /
                  ((gamma + 1) * gas->prandtl);
    return (SlipWeights){distance / (distance + slip), distance / (distance + jump)};
}
