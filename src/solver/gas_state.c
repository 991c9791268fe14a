#include "solver/gas_state.h"

INLINE Primitive nearest_state(const Problem *problem, Conserved w, Primitive fallback,
                               bool *repaired) {
    const Scales *scales = &problem->clock->scales;
    Primitive s = to_primitive(problem->options->gas.internal_dof, w);
    double least_density = vacuum_density * scales->least_density,
           hottest = greatest_heating * greatest_theta(problem),
           coldest = greatest_cooling * scales->coldest_theta;
    bool filled = s.density >= least_density,
         too_fast = !(dot(s.velocity, s.velocity) <= 3 * hottest);
    *repaired = !filled || too_fast || !(s.theta >= coldest && s.theta <= hottest);
    if (!*repaired)
        return s;
    // Gas below the vacuum density keeps its own temperature: at the fallback's, it would lose heat
    // to a cold wall without ever cooling. It is mostly noise, and is held within the given states.
    if (!filled && w.mass > 0 && !too_fast) {
        double fastest = sqrt((problem->options->gas.internal_dof + 5) * scales->hottest_theta);
        return (Primitive){least_density, limit_length(s.velocity, fastest),
                           clamp(s.theta, coldest, scales->hottest_theta)};
    }
    if (!filled ||
        (too_fast && s.density < least_filling * fallback.density)) // what is left is rounding
        return (Primitive){greater(w.mass, least_density), fallback.velocity, fallback.theta};
    // A filled cell keeps its own direction and total energy. With the fallback's, its outflow
    // would not remove its excess momentum, and would remove energy that it does not have.
    if (too_fast) {
        double twice_energy = greater(2 * w.energy / w.mass, 0),
               speed = sqrt(lesser(3 * hottest, twice_energy));
        s.velocity = scale(lesser(1, speed / norm(s.velocity)), s.velocity);
        s.theta = (twice_energy - square(speed)) / (problem->options->gas.internal_dof + 3);
    }
    return (Primitive){s.density, s.velocity, clamp(s.theta, coldest, hottest)};
}

Primitive physical_state(const Problem *problem, Conserved w, Primitive fallback, bool *repaired) {
    return nearest_state(problem, w, fallback, repaired);
}

bool is_merely_sparse(const Problem *problem, const Cell *cell, Conserved w) {
    if (fabs(w.mass) < vacuum_density * problem->clock->scales.least_density)
        return true;
    double slack = particle_rounding * greater(w.energy, cell->ema.energy);
    if (cell->sampling == 0)
        return false;
    if (fabs(w.mass) <= particle_rounding * cell->ema.mass)
        return fabs(w.energy) <= slack;
    double heat = w.energy - dot(w.momentum, w.momentum) / (2 * w.mass);
    // A light species, or the heat of a mode, can give a few particles any speed. They fly on.
    bool flies_on =
        problem->gases && cell->now.dt_over_tau < collisionless_dt_over_tau && cell->sampling > 0.5;
    return w.mass > 0 && heat >= -slack && (heat <= slack || flies_on);
}

// Until it is repaired, a cell that lacks heat acts as a cold one, and so gives away none that it
// does not have.
bool derive_state(const Problem *problem, Cell *cell) {
    bool repaired, counts = false;
    Primitive state = nearest_state(problem, cell->now.conserved, cell->state, &repaired);
    if (repaired) {
        state = physical_state(problem, cell->now.conserved, ema_state(problem, cell), &repaired);
        counts = !is_merely_sparse(problem, cell, cell->now.conserved);
    }
    cell->state = state;
    cell->repaired = repaired;
    return counts;
}
