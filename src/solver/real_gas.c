#include "solver/real_gas.h"

Gas translational_gas(const Mixture *mixture, const double *fractions, double temperature,
                      const Transfer *transfer) {
    double gas_constant = possible_gas_constant(mixture, fractions);
    return (Gas){.gas_constant = gas_constant,
                 .viscosity = transfer->viscosity,
                 .viscosity_temperature = temperature,
                 .omega = transfer->omega,
                 .prandtl = 2.5 * gas_constant * transfer->viscosity / transfer->conductivity};
}

double mean_rotational_dof(const Mixture *mixture, const double *fractions) {
    return mixture->rotation == MODE_FROZEN
               ? 0
               : 2 * greater(rotational_energy(mixture, fractions, 1), 0) /
                     possible_gas_constant(mixture, fractions);
}

Makeup leaving_wall(const Mixture *mixture, const Boundary *wall, double temperature,
                    double accommodated, Makeup arriving) {
    Makeup m = arriving;
    if (wall->is_catalytic)
        mixture_recombine(mixture, wall->catalysis, m.fractions);
    if (mixture->rotation != MODE_FROZEN)
        m.rotation +=
            accommodated * (rotational_energy(mixture, m.fractions, temperature) - m.rotation);
    if (mixture->vibration != MODE_FROZEN)
        m.vibration +=
            accommodated * (vibrational_energy(mixture, m.fractions, temperature) - m.vibration);
    return m;
}
