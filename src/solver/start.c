// The state at step 0, and the scales of the problem.
#include "solver/criterion/criterion.h"
#include "solver/scalars/scalars.h"
#include "solver/solver.h"
#include "solver/wave/wave.h"

// Widens `scales` to hold a given state.
static void cover_state(Scales *scales, const Gas *gas, Primitive s) {
    scales->coldest_theta = lesser(scales->coldest_theta, s.theta);
    scales->hottest_theta = greater(scales->hottest_theta, s.theta + dot(s.velocity, s.velocity) /
                                                                         (gas->internal_dof + 5));
    if (s.density > 0)
        scales->least_density = lesser(scales->least_density, s.density);
    scales->greatest_pressure =
        greater(scales->greatest_pressure, s.density * (s.theta + dot(s.velocity, s.velocity)));
}

// Where cells start empty, or may empty into a vacuum, the least density is that of an empty cell.
static Scales find_scales(const Solver *solver, const Primitive *initial, bool developed) {
    const SolverOptions *options = &solver->options;
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    Scales scales = {.least_density = INFINITY, .coldest_theta = INFINITY};
    double greatest_density = 0;
    int64_t empties = count_boundaries(options, boundary_is_vacuum);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        if (!developed || !options->has_freestream) // else its noise would set the extremes
            cover_state(&scales, &options->gas, initial[cell]);
        greatest_density = greater(greatest_density, initial[cell].density);
        empties += initial[cell].density == 0;
    }
    if (developed && options->has_freestream)
        cover_state(&scales, &options->gas, options->freestream);
    for (int b = 0; b < options->boundary_count; b++) {
        if (options->boundaries[b].state.theta > 0)
            cover_state(&scales, &options->gas, options->boundaries[b].state);
        greatest_density = greater(greatest_density, options->boundaries[b].state.density);
    }
    for (LocalIndex face = 0; face < grid->face_count - grid->inner_faces; face++) {
        if (solver->problem.given[face].theta > 0)
            cover_state(&scales, &options->gas, solver->problem.given[face]);
        greatest_density = greater(greatest_density, solver->problem.given[face].density);
    }
    greatest_density = team_max(team, greatest_density);
    if (team_sum(team, empties) > 0)
        scales.least_density = lesser(scales.least_density, empty_density * greatest_density);
    // A power of two scales masses without rounding.
    double greatest_mass = greatest_density * solver->problem.greatest_volume;
    scales.mass_unit = ldexp(1, ilogb(greatest_mass) - 32);
    scales.least_density = team_min(team, scales.least_density);
    scales.coldest_theta = team_min(team, scales.coldest_theta);
    scales.hottest_theta = team_max(team, scales.hottest_theta);
    scales.greatest_pressure = team_max(team, scales.greatest_pressure);
    return scales;
}

static double releasable_energy(const Mixture *mixture, const Makeup *makeup) {
    double sum = makeup->rotation + makeup->vibration;
    for (int s = 0; s < mixture->count; s++)
        sum += makeup->fractions[s] * greater(mixture->species[s].formation, 0);
    return sum;
}

static double find_stored_theta(const Solver *solver, const Makeup *makeups) {
    const SolverOptions *options = &solver->options;
    double most = 0;
    for (LocalIndex i = 0; i < solver->domain.grid.owned && options->mixture; i++)
        most = greater(most, releasable_energy(options->mixture, &makeups[i]));
    for (int b = 0; b < options->boundary_count && options->mixture; b++)
        most = greater(most, releasable_energy(options->mixture, &options->boundaries[b].makeup));
    return team_max(solver->domain.team, most) / 2.5;
}

static bool has_swirl(const Solver *solver, const Primitive *initial) {
    int64_t turning = 0;
    const Grid *grid = &solver->domain.grid;
    for (LocalIndex face = 0; face < grid->face_count - grid->inner_faces; face++)
        turning += solver->problem.given[face].velocity.z != 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        turning += initial[cell].velocity.z != 0;
    return grid->axisymmetric && team_sum(solver->domain.team, turning) > 0;
}

// What follows from the cells' first states.
static void start_cells(Solver *solver) {
    const Problem *problem = &solver->problem;
    Cell *cells = solver->cells;
    LocalIndex owned = solver->domain.grid.owned;
    review_gases(&solver->scalars, problem, cells, true);
    update_knudsen_numbers(problem, cells, solver->ema_states);
    for (LocalIndex i = 0; i < owned; i++)
        start_switch(problem, &cells[i]);
    publish_states(solver->wave);
    solver->clock.dt = choose_time_step(solver->wave);
    for (LocalIndex i = 0; i < owned; i++)
        cells[i].now.dt_over_tau =
            cells[i].dt / relaxation_time(cell_gas(problem, i), cells[i].state);
}

void solver_start(Solver *solver, const Primitive *initial, const Makeup *makeups, bool developed) {
    const Problem *problem = &solver->problem;
    const Gas *gas = &solver->options.gas;
    Cell *cells = solver->cells;
    LocalIndex owned = solver->domain.grid.owned;
    measure_openings(problem, solver->options.boundaries);
    for (LocalIndex i = 0; i < owned; i++)
        cells[i].state = initial[i];
    Responses responses = solver_responses(solver);
    resume_responses(&responses);
    solver->clock.scales = find_scales(solver, initial, developed);
    solver->clock.scales.stored_theta = find_stored_theta(solver, makeups);
    solver->options.swirls = has_swirl(solver, initial);
    for (LocalIndex i = 0; i < owned; i++) {
        Primitive s = initial[i];
        s.density = s.density > 0 ? s.density : solver->clock.scales.least_density;
        Conserved w = to_conserved(gas->internal_dof, s);
        cells[i] = (Cell){.now.conserved = w, .state = s, .ema = w};
    }
    scalars_start(&solver->scalars, problem, cells, makeups);
    note_contents(&solver->scalars, problem, cells, &solver->clock.scales);
    solver->clock.scales.flow_size = find_source_distances(problem, cells, developed);
    start_cells(solver);
}

// A real gas gets that of the perfect one, with its rotation in equilibrium.
void solver_head_start(Solver *solver) {
    const Mixture *mixture = solver->options.mixture;
    SolverOptions options = solver->options;
    Problem problem = solver->problem;
    options.gas = perfect_gas(&options);
    problem.options = &options;
    if (!head_start(&solver->accelerator, &problem, solver->cells))
        return;
    Scalars *scalars = &solver->scalars;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++) {
        Cell *cell = &solver->cells[i];
        cell->dt = 0;
        if (!mixture || options.rotational_dof == 0 || is_freestream(&options, cell->state))
            continue;
        scalar_row(scalars, scalars->values, i)[0] = scalar_row(scalars, scalars->usual, i)[0] =
            options.rotational_dof / 2 * cell->state.theta;
    }
    for (LocalIndex i = 0; i < solver->domain.grid.owned && mixture; i++)
        solver->cells[i].ema = solver->cells[i].now.conserved =
            to_conserved(0, solver->cells[i].state);
    start_cells(solver);
}
