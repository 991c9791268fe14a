// Each model of the gas ends at some temperature.
#include "audit/checks.h"
#include "audit/measure.h"

// K. Air's vibration holds a tenth of its enthalpy at the first, where oxygen starts to dissociate.
// Argon is 1% ionised at the second, at a pressure of 1 atm.
static const double hottest_molecules = 2500, hottest_atoms = 10000;

// K and m/s. Vibration takes a gas with this total temperature to about 4,000 K, where oxygen is
// mostly atoms.
static const double dissociating_temperature = 5000, ionising_speed = 9000;

// Above this Knudsen number hardly a molecule collides near the body, so none is excited.
static const double collisionless_knudsen = 10;

static double least_given_path(const Solver *solver) {
    const SolverOptions *options = &solver->options;
    double path = options->has_freestream ? path_of(&options->gas, options->freestream) : INFINITY;
    for (int b = 0; b < options->boundary_count; b++)
        if (options->boundaries[b].state.density > 0)
            path = lesser(path, path_of(&options->gas, options->boundaries[b].state));
    for (LocalIndex i = 0; i < solver->domain.grid.owned && !options->has_freestream; i++)
        path = lesser(path, path_of(&options->gas, solver->cells[i].state));
    // The pressure behind an inlet is not known yet.
    return count_boundaries(options, boundary_holds_flow) > 0 ? 0
                                                              : team_min(solver->domain.team, path);
}

// K. The scales go by the usual gas's R and by translation alone, and so can miss it.
static double hottest_supply(const SolverOptions *options) {
    double hottest = 0;
    for (int b = 0; b < options->boundary_count && options->mixture; b++) {
        const Boundary *open = &options->boundaries[b];
        if (boundary_is_open(open) && open->state.density > 0)
            hottest =
                greater(hottest, open->state.theta / mixture_gas_constant(options->mixture,
                                                                          open->makeup.fractions));
    }
    return hottest;
}

// Behind a normal shock, gas that dissociates is far cooler than a perfect one. So it is the energy
// that tells: air's is 1% ionised in equilibrium from about 9 km/s on.
static void check_real_gas(const Solver *solver, Warnings *warnings) {
    const SolverOptions *options = &solver->options;
    double total = solver->clock.scales.hottest_theta, speed = sqrt(5 * total),
           supply = hottest_supply(options),
           temperature = greater(
               supply, 5 * total / ((5 + options->rotational_dof) * options->gas.gas_constant));
    bool molecular = internal_columns(options->mixture) > 0,
         reacts = options->mixture->reactions != REACTIONS_NONE;
    if (supply > hottest_atoms)
        warnings_add(
            warnings, "gas_model",
            "Gas enters at %.0f K, hot enough to ionise and to radiate. This model does "
            "neither, so it lacks the energy of the ions, and the heat flux that of the radiation.",
            supply);
    else if (reacts ? speed > ionising_speed : !molecular && temperature > hottest_atoms)
        warnings_add(warnings, "gas_model",
                     "The gas has the energy of a stream at %.0f m/s, enough to ionise and to "
                     "radiate. This model does neither, so shock layers come out too hot, and the "
                     "heat flux lacks the radiation.",
                     speed);
    else if (molecular && !reacts && temperature > dissociating_temperature)
        warnings_add(warnings, "gas_model",
                     "The total temperature reaches %.0f K, at which molecules dissociate, and "
                     "this gas has no reactions. Shock layers come out too hot and too thick. Use "
                     "gas: {preset: air5}, or compare only with results for such a gas.",
                     temperature);
}

void check_gas_model(const Solver *solver, Warnings *warnings) {
    const Gas *gas = &solver->options.gas;
    bool molecular = gas->internal_dof > 0;
    double temperature = greater(solver->clock.scales.hottest_theta / gas->gas_constant,
                                 hottest_supply(&solver->options)),
           limit =
               molecular || solver->options.rotational_dof > 0 ? hottest_molecules : hottest_atoms;
    if (temperature <= limit ||
        least_given_path(solver) > collisionless_knudsen * body_size(solver))
        return;
    if (solver->options.mixture)
        check_real_gas(solver, warnings);
    else
        warnings_add(
            warnings, "gas_model",
            "The total temperature reaches %.0f K. Above %.0f K a real gas %s, and this model "
            "does not, so shock layers come out too hot and too thick, and the heat flux may "
            "be far off. Drag suffers least. Compare only with results for a perfect gas%s.",
            temperature, limit, molecular ? "vibrates and dissociates" : "ionises",
            molecular ? ", or use gas: {preset: air5}" : "");
}
