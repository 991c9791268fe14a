// The gas has constant specific heats, which no real gas has once it is hot enough.
#include "audit/checks.h"
#include "audit/measure.h"

// K. Air's vibration holds a tenth of its enthalpy at the first, where oxygen starts to dissociate.
// Argon is 1% ionised at the second, at a pressure of 1 atm.
static const double hottest_molecules = 2500, hottest_atoms = 10000;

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

void check_gas_model(const Solver *solver, Warnings *warnings) {
    const Gas *gas = &solver->options.gas;
    bool molecular = gas->internal_dof > 0;
    double temperature = solver->clock.scales.hottest_theta / gas->gas_constant,
           limit = molecular ? hottest_molecules : hottest_atoms;
    if (temperature <= limit ||
        least_given_path(solver) > collisionless_knudsen * body_size(solver))
        return;
    warnings_add(warnings, "gas_model",
                 "The total temperature reaches %.0f K. Above %.0f K a real gas %s, and this model "
                 "does not, so shock layers come out too hot and too thick, and the heat flux may "
                 "be far off. Drag suffers least. Compare only with results for a perfect gas.",
                 temperature, limit, molecular ? "vibrates and dissociates" : "ionises");
}
