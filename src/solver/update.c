// The new state of each cell: eq:renew, and the moving averages.
#include "solver/loads.h"
#include "solver/population.h"

// Below this fraction of the least density that the case gives, a cell counts as empty.
static const double vacuum = 1e-10;

// The relative error that sums over single-precision particles stay below.
static const double rounding = 1e-5;

INLINE Primitive nearest_state(const Solver *solver, Conserved w, Primitive fallback,
                               bool *repaired) {
    const Scales *scales = &solver->clock.scales;
    Primitive s = to_primitive(solver->options.gas.internal_dof, w);
    // No flow strays this far from the states that drive it; only noise in an all but empty cell
    // does.
    double least_density = vacuum * scales->least_density, hottest = 30 * scales->hottest_theta,
           coldest = 1e-4 * scales->coldest_theta;
    bool filled = s.density >= least_density,
         too_fast = !(dot(s.velocity, s.velocity) <= 3 * hottest);
    *repaired = !filled || too_fast || !(s.theta >= coldest && s.theta <= hottest);
    if (!*repaired)
        return s;
    // Thin gas keeps its own temperature while it has one, or a cold wall would drain it for ever.
    if (!filled && w.mass > 0 && !too_fast && s.theta <= hottest)
        return (Primitive){least_density, s.velocity, greater(s.theta, coldest)};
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

// A cell that is empty, or whose particles all move alike, has no temperature but is physical.
static bool is_merely_sparse(const Solver *solver, const Cell *cell, Conserved w) {
    if (fabs(w.mass) < vacuum * solver->clock.scales.least_density)
        return true;
    double slack = rounding * greater(w.energy, cell->smooth.energy);
    if (cell->sampling == 0)
        return false;
    if (fabs(w.mass) <= rounding * cell->smooth.mass)
        return fabs(w.energy) <= slack;
    return w.mass > 0 && fabs(w.energy - dot(w.momentum, w.momentum) / (2 * w.mass)) <= slack;
}

bool is_unphysical(const Solver *solver, const Cell *cell) {
    return cell->repaired && !is_merely_sparse(solver, cell, cell->now.conserved);
}

bool needs_repair(const Solver *solver, const Cell *cell, Conserved w) {
    bool repaired;
    physical_state(solver, w, cell->state, &repaired);
    return repaired && !is_merely_sparse(solver, cell, w);
}

// Until it is mended, a cell that lacks heat acts as a cold one, and so gives away none that it
// does not have.
static void derive_state(Solver *solver, Cell *cell) {
    bool repaired;
    Primitive state = nearest_state(solver, cell->now.conserved, cell->state, &repaired);
    if (repaired) {
        state = physical_state(solver, cell->now.conserved, smooth_state(solver, cell), &repaired);
        solver->counters.repaired_states += !is_merely_sparse(solver, cell, cell->now.conserved);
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

static void scale_gas(Solver *solver, LocalIndex index, double factor) {
    Cell *cell = &solver->cells[index];
    cell->now.conserved = conserved_scale(factor, cell->now.conserved);
    cell->now.particle_density *= factor;
    cell->state.density *= factor;
    particles_scale_masses(&solver->particles, index, (float)factor);
}

// Local steps conserve flux, not mass, so a closed vessel would settle with the wrong amount of
// gas.
static void restore_mass(Solver *solver) {
    double factor = solver->clock.scales.initial_mass / gas_totals(solver).mass;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        scale_gas(solver, i, factor);
}

// Particles are single precision, so they match W only to about 1e-7. When nearly all of them leave
// in one step, that difference would pass for gas, with any velocity and temperature.
static void drop_rounding(Solver *solver, LocalIndex index, Conserved before) {
    Conserved *w = &solver->cells[index].now.conserved;
    if (solver->work->roles[index] == ROLE_WAVE || !(w->mass < 0.01 * before.mass))
        return;
    Conserved particles = population_total(solver, index), rest = conserved_add(*w, -1, particles);
    if (fabs(rest.mass) <= rounding * before.mass && fabs(rest.energy) <= rounding * before.energy)
        *w = particles;
}

// A cell that empties while it lacks heat keeps the debt, and no neighbour may be able to lend.
static void forget_vacuum(Solver *solver, Cell *cell) {
    const Scales *scales = &solver->clock.scales;
    Conserved *w = &cell->now.conserved;
    double least = vacuum * scales->least_density, most = 30 * least * scales->hottest_theta;
    if (fabs(w->mass) < least && fabs(w->energy) + dot(w->momentum, w->momentum) / least > most) {
        *w = (Conserved){.mass = w->mass};
        solver->counters.repaired_states++;
    }
}

void update_cells(Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    const Work *work = solver->work;
    bool closed = domain_is_closed(&solver->options);
    double memory = 1 / solver->options.criterion.ema_steps;
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Cell *cell = &solver->cells[i];
        if (i + CELLS_AHEAD < grid->owned) {
            prefetch(cell + CELLS_AHEAD, sizeof(Cell));
            prefetch(&work->plans[i + CELLS_AHEAD], sizeof(Plan));
        }
        Conserved change = step_change(solver, i);
        Conserved before = cell->now.conserved;
        cell->now.conserved = conserved_add(before, 1, change);
        if (!closed) // there the cell will fill again, and the totals are kept to the last digit
            drop_rounding(solver, i, before);
        forget_vacuum(solver, cell);
        cell->density_change = change.mass / greater(cell->state.density, cell->now.conserved.mass);
        cell->smooth =
            conserved_add(conserved_scale(1 - memory, cell->smooth), memory, cell->now.conserved);
        derive_state(solver, cell);
        update_switch(solver, i);
    }
    if (closed && solver->options.local_stepping && is_review_step(solver))
        restore_mass(solver);
}
