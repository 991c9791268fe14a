// The CFL condition. The gas's viscosity sets no limit: the wave's stress relaxes over tau, and so
// spreads no faster than the molecules do. The viscosity of shocks does.
#include "solver/shocks.h"

static double signal_speed(Vec3 drift, double spread, Vec3 normal) {
    return fabs(dot(drift, normal)) + signal_factor * spread;
}

static double stable_step(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    const HaloState *states = solver->work->states;
    double sweep = 0; // m3/s
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        double beyond;
        if (side->neighbor >= 0) {
            beyond = signal_speed(states[side->neighbor].cfl_velocity,
                                  states[side->neighbor].cfl_thermal_speed, face->normal);
        } else {
            Primitive given = solver_boundary(solver, side->neighbor)->state;
            beyond = signal_speed(given.velocity, sqrt(given.theta), face->normal);
        }
        sweep += face->area *
                 greater(beyond, signal_speed(states[cell].cfl_velocity,
                                              states[cell].cfl_thermal_speed, face->normal));
        // Enthalpy diffuses but energy is stored, so temperature spreads gamma times as fast.
        if (is_in_shock(solver, face))
            sweep += face->area * 2 * gas_gamma(&solver->options.gas) *
                     shock_conductance(solver, face) / to_state(&states[cell].values).density;
    }
    return solver->options.cfl * 2 * grid->cells[cell].volume / sweep;
}

static bool is_beside_particles(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    bool beside = false;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
        beside |= neighbor >= 0 && solver->work->states[neighbor].sampling > 0;
    }
    return beside;
}

// Weights scale by dt_new/dt_old at faces, so a dt that responds to single particles amplifies
// them. In a collisionless cell it therefore changes only by step_creep. Beside particles it may
// drop at once, but rises as slowly: a dt correlated with their noise would weigh heat that enters
// more than heat that leaves.
static double local_step(const Solver *solver, LocalIndex index, double stable) {
    const Cell *cell = &solver->cells[index];
    double dt = cell->dt;
    if (dt <= longest_kept_step * stable && dt >= shortest_kept_step * stable)
        return dt;
    // A cell that has just filled will send wave in this step, which needs the stable dt.
    bool stays_collisionless =
        is_nearly_collisionless(cell) &&
        step_creep * dt <
            collisionless_dt_over_tau * relaxation_time(&solver->options.gas, cell->state);
    bool creeps = stays_collisionless || (dt < stable && is_beside_particles(solver, index));
    return dt > 0 && creeps ? clamp(stable, dt / step_creep, dt * step_creep) : reset_step * stable;
}

void choose_time_step(Solver *solver) {
    const SolverOptions *options = &solver->options;
    Clock *clock = &solver->clock;
    LocalIndex owned = solver->domain.grid.owned;
    double least = INFINITY;
    for (LocalIndex i = 0; i < owned; i++) {
        double dt = stable_step(solver, i);
        if (options->local_stepping)
            dt = solver->cells[i].dt = local_step(solver, i, dt);
        least = lesser(least, dt);
    }
    if (options->local_stepping) {
        if (is_review_step(solver))
            clock->dt = team_min(solver->domain.team, least);
        return;
    }
    // The last two steps halve what is left: in a sliver of a step, no particle would reach a wall.
    double left = options->end_time - clock->time, full = team_min(solver->domain.team, least);
    clock->dt = left <= full ? left : lesser(full, left / 2);
    for (LocalIndex i = 0; i < owned; i++)
        solver->cells[i].dt = clock->dt;
}
