#include "solver/update/rounding.h"

#include "solver/wave/wave.h"

// Particles are single precision, so they match W only to about 1e-7. When nearly all of them leave
// in one step, that difference would pass for gas, with any velocity and temperature. A closed
// domain keeps it: its cells fill again, and its totals hold to the last digit.
INLINE Conserved without_rounding(const Update *update, LocalIndex cell, Conserved w) {
    Conserved before = update->cells[cell].now.conserved;
    if (!(w.mass < emptied_density * before.mass) || update->wave->roles[cell] == ROLE_WAVE ||
        domain_is_closed(update->problem->options))
        return w;
    Conserved particles = particles_total(update->problem, update->particles, cell),
              rest = conserved_add(w, -1, particles);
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

// A smaller debt would outlast the vacuum, since the first gas to come is too little to pay it.
INLINE bool is_filling_in_debt(const Scales *scales, Conserved w) {
    double least = vacuum_density * scales->least_density;
    return w.mass >= least && w.mass < greatest_heating * least &&
           2 * w.mass * w.energy < (1 - particle_rounding) * dot(w.momentum, w.momentum);
}

// Its particles, and the rest of its mass as cold gas at rest.
static Conserved forgiven_state(const Update *update, LocalIndex cell, double mass) {
    const Problem *problem = update->problem;
    Conserved w = particles_total(problem, update->particles, cell);
    Primitive rest = {greater(mass - w.mass, 0), .theta = problem->clock->scales.coldest_theta};
    w = conserved_add(w, 1, to_conserved(problem->options->gas.internal_dof, rest));
    w.mass = mass;
    return w;
}

bool needs_repair(const Update *update, LocalIndex index, Conserved w) {
    Cell cell = update->cells[index];
    bool repaired;
    w = without_rounding(update, index, w);
    cell.ema = next_ema(update->problem, &cell, w);
    physical_state(update->problem, w, cell.state, &repaired);
    return is_vacuum_in_debt(&update->problem->clock->scales, w) ||
           (repaired && !is_merely_sparse(update->problem, &cell, w));
}

Conserved cleaned_state(const Update *update, LocalIndex cell, Conserved w) {
    w = without_rounding(update, cell, w);
    const Scales *scales = &update->problem->clock->scales;
    bool filling = is_filling_in_debt(scales, w);
    if (!filling && !is_vacuum_in_debt(scales, w))
        return w;
    update->counters->repaired_states++;
    return filling ? forgiven_state(update, cell, w.mass) : (Conserved){.mass = w.mass};
}
