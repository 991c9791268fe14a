// States that are not physical: how they are told from rounding, and what stands in for them.
#include "solver/population.h"

INLINE Primitive nearest_state(const Solver *solver, Conserved w, Primitive fallback,
                               bool *repaired) {
    const Scales *scales = &solver->clock.scales;
    Primitive s = to_primitive(solver->options.gas.internal_dof, w);
    double least_density = vacuum_density * scales->least_density,
           hottest = greatest_heating * scales->hottest_theta,
           coldest = greatest_cooling * scales->coldest_theta;
    bool filled = s.density >= least_density,
         too_fast = !(dot(s.velocity, s.velocity) <= 3 * hottest);
    *repaired = !filled || too_fast || !(s.theta >= coldest && s.theta <= hottest);
    if (!*repaired)
        return s;
    // Gas below the vacuum density keeps its own temperature: at the fallback's, it would lose heat
    // to a cold wall without ever cooling. It is mostly noise, and is held within the given states.
    if (!filled && w.mass > 0 && !too_fast) {
        double fastest = sqrt((solver->options.gas.internal_dof + 5) * scales->hottest_theta);
        return (Primitive){least_density, limit_length(s.velocity, fastest),
                           clamp(s.theta, coldest, scales->hottest_theta)};
    }
    if (!filled || (too_fast && s.density < 1e-3 * fallback.density)) // what is left is rounding
        return (Primitive){greater(w.mass, least_density), fallback.velocity, fallback.theta};
    // A filled cell keeps its own direction and total energy. With the fallback's, its outflow
    // would not remove its excess momentum, and would remove energy that it does not have.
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
    if (fabs(w.mass) < vacuum_density * solver->clock.scales.least_density)
        return true;
    double slack = particle_rounding * greater(w.energy, cell->ema.energy);
    if (cell->sampling == 0)
        return false;
    if (fabs(w.mass) <= particle_rounding * cell->ema.mass)
        return fabs(w.energy) <= slack;
    return w.mass > 0 && fabs(w.energy - dot(w.momentum, w.momentum) / (2 * w.mass)) <= slack;
}

bool is_unphysical(const Solver *solver, const Cell *cell) {
    return cell->repaired && !is_merely_sparse(solver, cell, cell->now.conserved);
}

// Particles are single precision, so they match W only to about 1e-7. When nearly all of them leave
// in one step, that difference would pass for gas, with any velocity and temperature. A closed
// domain keeps it: its cells fill again, and its totals hold to the last digit.
INLINE Conserved without_rounding(const Solver *solver, LocalIndex cell, Conserved w) {
    Conserved before = solver->cells[cell].now.conserved;
    if (!(w.mass < 0.01 * before.mass) || solver->work->roles[cell] == ROLE_WAVE ||
        domain_is_closed(&solver->options))
        return w;
    Conserved particles = population_total(solver, cell), rest = conserved_add(w, -1, particles);
    return fabs(rest.mass) <= particle_rounding * before.mass &&
                   fabs(rest.energy) <= particle_rounding * before.energy
               ? particles
               : w;
}

// A cell that empties while it lacks heat keeps the debt, and no neighbour may be able to lend.
INLINE bool is_vacuum_in_debt(const Scales *scales, Conserved w) {
    double least = vacuum_density * scales->least_density;
    return fabs(w.mass) < least && fabs(w.energy) + dot(w.momentum, w.momentum) / least >
                                       greatest_heating * least * scales->hottest_theta;
}

bool needs_repair(const Solver *solver, LocalIndex index, Conserved w) {
    Cell cell = solver->cells[index];
    bool repaired;
    w = without_rounding(solver, index, w);
    cell.ema = next_ema(solver, &cell, w);
    physical_state(solver, w, cell.state, &repaired);
    return is_vacuum_in_debt(&solver->clock.scales, w) ||
           (repaired && !is_merely_sparse(solver, &cell, w));
}

Conserved cleaned_state(Solver *solver, LocalIndex cell, Conserved w) {
    w = without_rounding(solver, cell, w);
    if (!is_vacuum_in_debt(&solver->clock.scales, w))
        return w;
    solver->counters.repaired_states++;
    return (Conserved){.mass = w.mass};
}

// Until it is repaired, a cell that lacks heat acts as a cold one, and so gives away none that it
// does not have.
void derive_state(Solver *solver, Cell *cell) {
    bool repaired;
    Primitive state = nearest_state(solver, cell->now.conserved, cell->state, &repaired);
    if (repaired) {
        state = physical_state(solver, cell->now.conserved, ema_state(solver, cell), &repaired);
        solver->counters.repaired_states += !is_merely_sparse(solver, cell, cell->now.conserved);
    }
    cell->state = state;
    cell->repaired = repaired;
}
