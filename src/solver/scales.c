// Kn_GLL, Kn_lambda and Kn_L of every cell, from the moving average of the state.
#include "solver/work.h"

Vec3 extrusion(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    const Side *sides = grid_sides(grid, cell), *ends[MAX_FACES];
    int count = 0;
    for (int slot = 0; slot < grid_face_count(grid, cell) && grid->dimension == 3; slot++) {
        LocalIndex other = sides[slot].neighbor;
        if (other != cell && (other >= 0 || !boundary_is_mirror(solver_boundary(solver, other))))
            continue;
        for (int i = 0; i < count; i++)
            if (dot(side_normal(grid, ends[i]), side_normal(grid, &sides[slot])) < -0.999999)
                return subtract(side_reach(grid, ends[i]), side_reach(grid, &sides[slot]));
        ends[count++] = &sides[slot];
    }
    return (Vec3){0};
}

// The depth of an extruded mesh is arbitrary, and must not decide where particles are.
static double cell_size(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    double depth = norm(extrusion(solver, cell));
    return depth > 0 ? sqrt(grid->cells[cell].measure / depth) : grid_cell_size(grid, cell);
}

// Gradients, taking no change across boundaries other than mirrors.
static void find_slopes(const Solver *solver, const Primitive *smooth, LocalIndex cell,
                        CellScales *scales) {
    const Grid *grid = &solver->domain.grid;
    Primitive own = smooth[cell];
    Vec3 density = {0}, theta = {0}, velocity[3] = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        Primitive other = side->neighbor >= 0 ? smooth[side->neighbor] : own;
        if (side->neighbor < 0 && boundary_is_mirror(solver_boundary(solver, side->neighbor)))
            other.velocity = tangential(own.velocity, side_normal(grid, side));
        density = add_scaled(density, other.density - own.density, side->weight);
        theta = add_scaled(theta, other.theta - own.theta, side->weight);
        velocity[0] = add_scaled(velocity[0], other.velocity.x - own.velocity.x, side->weight);
        velocity[1] = add_scaled(velocity[1], other.velocity.y - own.velocity.y, side->weight);
        velocity[2] = add_scaled(velocity[2], other.velocity.z - own.velocity.z, side->weight);
    }
    // Rotation carries no stress, so only the strain counts.
    double strain = sqrt(
        symmetric_norm_squared(symmetric_part(velocity[0], velocity[1], velocity[2])) / own.theta);
    scales->density_slope = norm(density) / own.density;
    scales->steepest_slope =
        greater(scales->density_slope, greater(norm(theta) / own.theta, strain));
}

// The relative noise that is left in a moving average. Particles are fresh samples once they have
// crossed the cell.
static double ema_noise(const Solver *solver, const Cell *cell, Primitive smooth, double size) {
    double fresh_per_step = cell->dt * (norm(smooth.velocity) + sqrt(smooth.theta)) / size;
    double samples = solver->particles_per_cell *
                     (1 + solver->options.criterion.ema_steps * lesser(fresh_per_step, 1));
    return sqrt(particle_ratio(cell) / samples);
}

void update_knudsen_numbers(Solver *solver) {
    const SolverOptions *options = &solver->options;
    const Grid *grid = &solver->domain.grid;
    Primitive *smooth = solver->work->smooth;
    for (LocalIndex i = 0; i < grid->owned; i++)
        smooth[i] = ema_state(solver, &solver->cells[i]);
    halo_exchange(&solver->domain.halo, smooth, sizeof *smooth);
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Cell *cell = &solver->cells[i];
        // A cell that empties outruns its moving average, and without particles it has no noise to
        // hide.
        Primitive s = cell->now.particle_density == 0 && cell->state.density < smooth[i].density / 2
                          ? cell->state
                          : smooth[i];
        CellScales scales = {
            .mean_free_path =
                mean_free_path(&options->gas, relaxation_time(&options->gas, s), s.theta),
            .cell_size = cell_size(solver, i),
            .source_distance = cell->source_distance,
            .flow_size = solver->clock.scales.flow_size,
        };
        find_slopes(solver, smooth, i, &scales);
        scales.undisturbed = options->has_freestream &&
                             is_undisturbed(smooth[i], options->freestream,
                                            ema_noise(solver, cell, smooth[i], scales.cell_size));
        cell->now.knudsen = knudsen_numbers(&options->criterion, &scales);
    }
}
