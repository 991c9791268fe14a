// Kn_GLL, Kn_lambda and Kn_L of every cell, from the moving average of the state.
#include "solver/criterion/criterion.h"
#include "solver/criterion/extrusion.h"
#include "solver/gas_state.h"

// The depth of an extruded mesh is arbitrary, and must not decide where particles are.
static double cell_size(const Problem *problem, LocalIndex cell) {
    const Grid *grid = problem->grid;
    double depth = norm(extrusion(problem, cell));
    return depth > 0 ? sqrt(grid->cells[cell].measure / depth) : grid_cell_size(grid, cell);
}

// Gradients, taking no change across boundaries other than mirrors.
static void find_slopes(const Problem *problem, const Primitive *ema, LocalIndex cell,
                        CellScales *scales) {
    const Grid *grid = problem->grid;
    Primitive own = ema[cell];
    Vec3 density = {0}, theta = {0}, velocity[3] = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        Primitive other = side->neighbor >= 0 ? ema[side->neighbor] : own;
        if (side->neighbor < 0 && boundary_is_mirror(boundary_at(problem, side->neighbor)))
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
static double ema_noise(const Problem *problem, const Cell *cell, Primitive ema, double size) {
    double fresh_per_step = cell->dt * (norm(ema.velocity) + sqrt(ema.theta)) / size;
    double samples = cell_particles(problem, cell) *
                     (1 + problem->options->criterion.ema_steps * lesser(fresh_per_step, 1));
    return sqrt(particle_ratio(cell) / samples);
}

void update_knudsen_numbers(const Problem *problem, Cell *cells, Primitive *ema) {
    const SolverOptions *options = problem->options;
    const Grid *grid = problem->grid;
    for (LocalIndex i = 0; i < grid->owned; i++)
        ema[i] = ema_state(problem, &cells[i]);
    halo_exchange(problem->halo, ema, sizeof *ema);
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Cell *cell = &cells[i];
        // A cell that empties outruns its moving average, and without particles it has no noise to
        // hide.
        Primitive s = cell->now.particle_density == 0 && cell->state.density < ema[i].density / 2
                          ? cell->state
                          : ema[i];
        CellScales scales = {
            .mean_free_path =
                mean_free_path(&options->gas, relaxation_time(cell_gas(problem, i), s), s.theta),
            .cell_size = cell_size(problem, i),
            .source_distance = cell->source_distance,
            .flow_size = problem->clock->scales.flow_size,
        };
        find_slopes(problem, ema, i, &scales);
        scales.undisturbed = options->has_freestream &&
                             is_undisturbed(ema[i], options->freestream,
                                            ema_noise(problem, cell, ema[i], scales.cell_size));
        cell->now.knudsen = knudsen_numbers(&options->criterion, &scales);
    }
}
