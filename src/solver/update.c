// The new state of each cell: eq:renew, and the moving averages.
#include "solver/loads.h"
#include "solver/work.h"

INLINE Primitive nearest_state(const Solver *solver, Conserved w, Primitive fallback,
                               bool *repaired) {
    const Scales *scales = &solver->clock.scales;
    Primitive s = to_primitive(solver->options.gas.internal_dof, w);
    // No flow strays this far from the states that drive it; only noise in an all but empty cell
    // does.
    double least_density = 1e-10 * scales->least_density, hottest = 30 * scales->hottest_theta,
           coldest = 1e-4 * scales->coldest_theta;
    bool filled = s.density >= least_density,
         too_fast = !(dot(s.velocity, s.velocity) <= 3 * hottest);
    *repaired = !filled || too_fast || !(s.theta >= coldest && s.theta <= hottest);
    if (!*repaired)
        return s;
    if (!filled || (too_fast && s.density < 1e-3 * fallback.density)) // what is left is rounding
        return (Primitive){greater(w.mass, least_density), fallback.velocity, fallback.theta};
    // Real gas must act on its own momentum and energy. With borrowed ones it would never be rid of
    // the first, and would give away the second without end.
    if (too_fast) {
        double twice_energy = greater(2 * w.energy / w.mass, 0),
               speed = sqrt(lesser(3 * hottest, twice_energy));
        s.velocity = scale(lesser(1, speed / norm(s.velocity)), s.velocity);
        s.theta = (twice_energy - square(speed)) / (solver->options.gas.internal_dof + 3);
    }
    return (Primitive){s.density, s.velocity, clamp(s.theta, coldest, hottest)};
}

Primitive physical_state(const Solver *solver, Conserved w, Primitive fallback, bool *repaired) {
    return nearest_state(solver, w, fallback, repaired);
}

// A particle cell that is empty, or whose particles all move alike, has no temperature but is
// physical.
static bool is_merely_sparse(const Cell *cell, Conserved w) {
    const double rounding = 1e-5;
    double slack = rounding * greater(w.energy, cell->smooth.energy);
    if (cell->sampling == 0)
        return false;
    if (fabs(w.mass) <= rounding * cell->smooth.mass)
        return fabs(w.energy) <= slack;
    return w.mass > 0 && fabs(w.energy - dot(w.momentum, w.momentum) / (2 * w.mass)) <= slack;
}

bool needs_repair(const Solver *solver, const Cell *cell, Conserved w) {
    bool repaired;
    physical_state(solver, w, cell->state, &repaired);
    return repaired && !is_merely_sparse(cell, w);
}

// W itself is never touched, so a repair adds no mass, momentum or energy. Until inflow mends it, a
// cell that lacks heat acts as a cold one, and so gives away none that it does not have.
static void derive_state(Solver *solver, Cell *cell) {
    bool repaired;
    Primitive state = nearest_state(solver, cell->now.conserved, cell->state, &repaired);
    if (repaired) {
        state = physical_state(solver, cell->now.conserved, smooth_state(solver, cell), &repaired);
        solver->counters.repaired_states += !is_merely_sparse(cell, cell->now.conserved);
    }
    cell->state = state;
    cell->repaired = repaired;
}

static void update_switch(Solver *solver, LocalIndex i) {
    const Criterion *criterion = &solver->options.criterion;
    Cell *cell = &solver->cells[i];
    double target = eta_switch(criterion, cell->now.knudsen.local);
    cell->now.eta = eta_average(criterion, cell->now.eta, target);
    // A wave whose stress is at its bound would be far astray before the average had caught up. A
    // cell that is emptying does wait: particles would leave it with less than nothing.
    if (target == 1 && is_wave_cell(solver, cell) &&
        cell->now.conserved.energy > cell->smooth.energy / 2 &&
        symmetric_norm_squared(cell->chapman_enskog.strain) > square(0.99 * greatest_strain))
        cell->now.eta = 1;
    double sampling = sampling_factor(criterion, cell->now.eta, cell->sampling);
    cell->switches += (sampling >= 0.5) != (cell->sampling >= 0.5);
    cell->sampling = sampling;
    if (is_wave_cell(solver, cell)) {
        particles_clear_cell(&solver->particles, i);
        cell->now.particle_density = 0;
        cell->particle_conduction = (Vec3){0};
    }
    cell->now.particle_count = particles_in_cell(&solver->particles, i);
}

// Local steps conserve flux, not mass, so a closed vessel would settle with the wrong amount of
// gas.
static void restore_mass(Solver *solver) {
    for (int b = 0; b < solver->options.boundary_count; b++)
        if (boundary_is_open(&solver->options.boundaries[b]))
            return;
    double factor = solver->clock.scales.initial_mass / gas_totals(solver).mass;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++) {
        Cell *cell = &solver->cells[i];
        cell->now.conserved = conserved_scale(factor, cell->now.conserved);
        cell->now.particle_density *= factor;
        cell->state.density *= factor;
    }
    particles_scale_masses(&solver->particles, (float)factor);
}

void update_cells(Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    const Work *work = solver->work;
    double memory = 1 / solver->options.criterion.ema_steps;
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Cell *cell = &solver->cells[i];
        if (i + CELLS_AHEAD < grid->owned) {
            prefetch(cell + CELLS_AHEAD, sizeof(Cell));
            prefetch(&work->plans[i + CELLS_AHEAD], sizeof(Plan));
        }
        Conserved change = step_change(solver, i);
        cell->now.conserved = conserved_add(cell->now.conserved, 1, change);
        cell->density_change = change.mass / greater(cell->state.density, cell->now.conserved.mass);
        cell->smooth =
            conserved_add(conserved_scale(1 - memory, cell->smooth), memory, cell->now.conserved);
        derive_state(solver, cell);
        update_switch(solver, i);
    }
    if (solver->options.local_stepping && is_review_step(solver))
        restore_mass(solver);
}
