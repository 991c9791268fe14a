// Sums over time of the cells' conserved variables and of the loads on the walls.
#include "solver/loads.h"
#include "solver/work.h"

#include <string.h>

void solver_begin_averaging(Solver *solver) {
    solver->clock.averaging = (Averaging){.batch_steps = 1};
    memset(solver->sums, 0, (size_t)solver->domain.grid.owned * sizeof(Observed));
    for (LocalIndex w = 0; w < solver->wall_count; w++)
        solver->walls[w] =
            (WallFace){.recent = solver->walls[w].recent, .interval = solver->walls[w].interval};
}

// How many independent particles a cell's mean has seen. Where a stream hardly reaches, all of them
// may be the parts of one, which entered through a large cell and was split again and again.
static double independent_visits(const Solver *solver, LocalIndex cell, const Observed *mean,
                                 Primitive s) {
    const double counts_per_visit = 24; // eight parts of a split particle, for three steps
    const Grid *grid = &solver->domain.grid;
    const Work *work = solver->work;
    double size = grid_cell_size(grid, cell);
    // With local steps, a particle's mass follows dt, and so the size of its cell.
    double unsplit = solver->clock.scales.least_density * work->greatest_volume /
                     solver->options.particles_per_cell *
                     (solver->options.local_stepping ? size / work->greatest_size : 1);
    double crossings =
        lesser(1, solver->cells[cell].dt * (norm(s.velocity) + sqrt(s.theta)) / size);
    double renewed = s.density * grid->cells[cell].volume / unsplit * crossings +
                     mean->particle_count * mean->dt_over_tau;
    return (double)solver->clock.averaging.steps *
           lesser(renewed, mean->particle_count / counts_per_visit);
}

// The spread of n particles about their own mean misses 1/n of the temperature, and all of it for a
// single one. So a cell that few have visited is no colder than 1/n of the coldest given state.
static Conserved with_unseen_heat(const Solver *solver, LocalIndex cell, const Observed *mean) {
    bool repaired;
    Primitive s = physical_state(solver, mean->conserved, solver->cells[cell].state, &repaired);
    if (repaired && s.density > mean->conserved.mass) { // empty: its energy is rounding alone
        s.theta = solver->clock.scales.coldest_theta;
        return to_conserved(solver->options.gas.internal_dof, s);
    }
    double least =
        solver->clock.scales.coldest_theta / greater(independent_visits(solver, cell, mean, s), 1);
    if (s.theta >= least || mean->particle_density < mean->conserved.mass / 2)
        return mean->conserved;
    s.theta = least;
    return to_conserved(solver->options.gas.internal_dof, s);
}

Observed solver_mean(const Solver *solver, LocalIndex cell) {
    const Averaging *averaging = &solver->clock.averaging;
    if (averaging->steps == 0)
        return solver->cells[cell].now;
    Observed mean = observed_add(&(Observed){0}, 1 / averaging->weight, &solver->sums[cell]);
    mean.conserved = with_unseen_heat(solver, cell, &mean);
    return mean;
}

static Load step_load(const Solver *solver, LocalIndex index) {
    const Grid *grid = &solver->domain.grid;
    const Face *face = &grid->faces[index];
    Conserved rate = conserved_add(solver->work->fluxes[index], 1 / solver->cells[face->left].dt,
                                   solver->work->wall_impacts[index - grid->inner_faces]);
    double work =
        dot(tangential(solver_boundary(solver, face->right)->state.velocity, face->normal),
            rate.momentum);
    return load_scale(1 / face->area, (Load){rate.momentum, rate.energy - work});
}

static double mean_log_density(const Solver *solver) {
    ExactSum sum = {0};
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        exact_sum_add(&sum, log(ema_state(solver, &solver->cells[i]).density));
    double total;
    team_total(solver->domain.team, &sum, 1, &total);
    return total / (double)domain_cells(&solver->domain);
}

// When the batches are used up, pairs of them merge and the batches to come are twice as long.
static void close_batch(Solver *solver) {
    Averaging *averaging = &solver->clock.averaging;
    averaging->batch_weights[averaging->batch_count] = averaging->weight;
    averaging->batch_log_density[averaging->batch_count] = mean_log_density(solver);
    for (LocalIndex w = 0; w < solver->wall_count; w++)
        solver->walls[w].batches[averaging->batch_count] = solver->walls[w].sum;
    if (++averaging->batch_count < MAX_BATCHES)
        return;
    averaging->batch_count /= 2;
    averaging->batch_steps *= 2;
    for (int64_t b = 0; b < averaging->batch_count; b++) {
        averaging->batch_weights[b] = averaging->batch_weights[2 * b + 1];
        averaging->batch_log_density[b] = averaging->batch_log_density[2 * b + 1];
        for (LocalIndex w = 0; w < solver->wall_count; w++)
            solver->walls[w].batches[b] = solver->walls[w].batches[2 * b + 1];
    }
}

void accumulate_averages(Solver *solver) {
    Clock *clock = &solver->clock;
    bool averaging = clock->averaging.batch_steps > 0;
    double weight = solver->options.local_stepping ? 1 : clock->dt;
    double memory = 1 / recent_steps(&solver->options, clock->step + 1);
    clock->interval_weight += weight;
    for (LocalIndex w = 0; w < solver->wall_count; w++) {
        WallFace *wall = &solver->walls[w];
        Load load = step_load(solver, solver->wall_faces[w]);
        wall->recent = load_add(load_scale(1 - memory, wall->recent), memory, load);
        wall->interval = load_add(wall->interval, weight, load);
        if (averaging)
            wall->sum = load_add(wall->sum, weight, load);
    }
    if (!averaging)
        return;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        solver->sums[i] = observed_add(&solver->sums[i], weight, &solver->cells[i].now);
    clock->averaging.weight += weight;
    if (++clock->averaging.steps % clock->averaging.batch_steps == 0)
        close_batch(solver);
}
