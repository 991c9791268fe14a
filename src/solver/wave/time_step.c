// The CFL condition. The gas's viscosity sets no limit: the wave's stress relaxes over tau, and so
// spreads no faster than the molecules do. The viscosity of shocks does.
#include "solver/wave/shocks.h"

static double signal_speed(Vec3 velocity, double factor, double thermal_speed, Vec3 normal) {
    return fabs(dot(velocity, normal)) + factor * thermal_speed;
}

// A mixture's heat is carried by its light particles, which outrun the wave's one gas by the root
// of sum Y R^2 over R.
static double signal_factor_of(const Wave *wave, LocalIndex cell) {
    const Problem *problem = wave->problem;
    if (!problem->gases || wave->states[cell].sampling == 0)
        return signal_factor;
    double gain = particle_prandtl(problem, cell) / cell_gas(problem, cell)->prandtl - 1;
    return signal_factor * sqrt(1 + wave->states[cell].sampling * greater(gain, 0));
}

static double stable_step(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    const HaloState *states = wave->states;
    double factor = signal_factor_of(wave, cell), sweep = 0; // m3/s
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        double beyond;
        if (side->neighbor >= 0) {
            beyond = signal_speed(states[side->neighbor].cfl_velocity, factor,
                                  states[side->neighbor].cfl_thermal_speed, face->normal);
        } else {
            Primitive given = given_state(wave->problem, face);
            beyond = signal_speed(given.velocity, factor, sqrt(given.theta), face->normal);
        }
        sweep += face->area *
                 greater(beyond, signal_speed(states[cell].cfl_velocity, factor,
                                              states[cell].cfl_thermal_speed, face->normal));
        // Enthalpy diffuses but energy is stored, so temperature spreads gamma times as fast.
        if (is_in_shock(wave, face))
            sweep += face->area * 2 * gas_gamma(&wave->options->gas) *
                     shock_conductance(wave, face) / to_state(&states[cell].values).density;
    }
    return wave->options->cfl * 2 * grid->cells[cell].volume / sweep;
}

static bool feels_noise(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    bool beside = wave->is_noisy_throughout;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
        beside |= neighbor >= 0 && wave->states[neighbor].sampling > 0;
    }
    return beside;
}

// Weights scale by dt_new/dt_old at faces, so a dt that responds to single particles amplifies
// them. In a collisionless cell it therefore changes only by step_creep. Beside particles it may
// drop at once, but rises as slowly: a dt correlated with their noise would weigh heat that enters
// more than heat that leaves.
static double local_step(const Wave *wave, LocalIndex index, double stable) {
    const Cell *cell = &wave->cells[index];
    double dt = cell->dt;
    if (dt <= longest_kept_step * stable && dt >= shortest_kept_step * stable)
        return dt;
    // A cell that has just filled will send wave in this step, which needs the stable dt.
    bool stays_collisionless =
        is_nearly_collisionless(wave->problem, cell) &&
        step_creep * dt < collisionless_dt_over_tau *
                              relaxation_time(cell_gas(wave->problem, index), cell->state);
    bool creeps = stays_collisionless || is_flooded(wave->problem, cell) ||
                  (dt < stable && feels_noise(wave, index));
    return dt > 0 && creeps ? clamp(stable, dt / step_creep, dt * step_creep) : reset_step * stable;
}

double choose_time_step(Wave *wave) {
    const SolverOptions *options = wave->options;
    const Clock *clock = wave->problem->clock;
    LocalIndex owned = wave->grid->owned;
    double least = INFINITY;
    for (LocalIndex i = 0; i < owned; i++) {
        double dt = stable_step(wave, i);
        if (options->local_stepping)
            dt = wave->cells[i].dt = local_step(wave, i, dt);
        least = lesser(least, dt);
    }
    if (options->local_stepping)
        return is_review_step(wave->problem) ? team_min(wave->problem->team, least) : clock->dt;
    // The last two steps take half each of what is left: in a sliver of a step, no particle would
    // reach a wall.
    double left = options->end_time - clock->time, full = team_min(wave->problem->team, least);
    double dt = left <= full ? left : lesser(full, left / 2);
    for (LocalIndex i = 0; i < owned; i++)
        wave->cells[i].dt = dt;
    return dt;
}
