// Transport and rate coefficients are costly, and would amplify the particles' noise. So each cell
// keeps those of its usual state, and between reviews its viscosity follows a power law.
#include "solver/real_gas.h"
#include "solver/scalars/scalars.h"

// With one relaxation time, particles of a species diffuse by the gradient of its mole fraction:
// rho D = mu dx/dY, against the rest of the gas.
static double particle_diffusion(const Mixture *mixture, const double *fractions, int species,
                                 double gas_constant) {
    double own = mixture->species[species].gas_constant, rest = 0, mass = 0;
    for (int s = 0; s < mixture->count; s++) {
        double weight = s == species ? 0 : greater(fractions[s], 1e-12);
        rest += weight * mixture->species[s].gas_constant;
        mass += weight;
    }
    return own * rest / (mass * square(gas_constant));
}

static void review_gas(Scalars *scalars, const Problem *problem, LocalIndex cell, Makeup makeup,
                       double theta) {
    const Mixture *mixture = problem->options->mixture;
    CellGas *own = &scalars->gases[cell];
    own->usual = mixture_temperatures(mixture, &makeup, theta);
    Transfer transfer = mixture_transport(mixture, makeup.fractions, own->usual.translation);
    own->gas = translational_gas(mixture, makeup.fractions, own->usual.translation, &transfer);
    own->gas.omega = problem->options->gas.omega;
    // Light species carry more heat for their pressure: k = (5/2) mu sum of x R, over Pr.
    double squares = 0, gas_constant = own->gas.gas_constant;
    for (int s = 0; s < mixture->count; s++)
        squares += greater(makeup.fractions[s], 0) * square(mixture->species[s].gas_constant);
    own->particle_prandtl = clamp(own->gas.prandtl * squares / square(gas_constant),
                                  least_particle_prandtl, greatest_particle_prandtl);
    ScalarMemory *memories = scalar_memories(scalars, cell);
    for (int k = 0, internal = internal_columns(mixture); k < scalars->width; k++) {
        memories[k].diffusion =
            (k < internal ? transfer.internal_diffusion : transfer.diffusion[k - internal]) /
            transfer.viscosity;
        double moles = k < internal ? 1
                                    : particle_diffusion(mixture, makeup.fractions, k - internal,
                                                         gas_constant);
        memories[k].by_particles = moles / memories[k].diffusion;
        if (k < internal)
            continue;
        double lightness = mixture->species[k - internal].gas_constant / gas_constant; // x/Y
        memories[k].by_pressure = (lightness - 1) / moles;
        memories[k].by_temperature = lightness * transfer.thermal_diffusion[k - internal] / moles;
    }
}

void review_gases(Scalars *scalars, const Problem *problem, const Cell *cells, bool thoroughly) {
    const Mixture *mixture = problem->options->mixture;
    if (!mixture || !(thoroughly || scalars->is_mixed))
        return;
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        const double *usual = usual_values(scalars, problem, cells, i);
        if (thoroughly)
            review_gas(scalars, problem, i, makeup_of_row(mixture, usual),
                       is_steadily_noisy(problem, &cells[i]) ? ema_state(problem, &cells[i]).theta
                                                             : cells[i].state.theta);
        else
            scalars->gases[i].gas.gas_constant =
                row_gas_constant(scalars, (const Double4 *)usual, scalars->quads);
    }
}
