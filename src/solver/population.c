// Keeps a cell's particles few enough, and true to the cell's conserved variables.
#include "solver/population.h"

// A cell with more than `crowded` times N_ref merges those lighter than `light` times the reference
// mass.
static const double crowded = 1.3, light = 0.8;

// The weight of a new measurement in the average of the heat flux is at least this.
static const double least_renewal = 0.05;

// Of two light particles one lives on with the mass of both, chosen in proportion to its own. That
// leaves the distribution unbiased, and population_balance() restores momentum and energy.
static uint32_t merge_pairs(RandomStream stream, const ParticleSpan *span, uint32_t count,
                            float limit) {
    float *mass = span->columns[PARTICLE_MASS];
    _Alignas(64) uint32_t words[RANDOM_WORDS][LANES];
    uint32_t merged = 0, waiting = UINT32_MAX;
    // Backward, so that the particle that fills a gap has been seen.
    for (uint32_t i = count; i-- > 0;) {
        if (mass[i] >= limit)
            continue;
        if (waiting == UINT32_MAX) {
            waiting = i;
            continue;
        }
        if (merged % (RANDOM_WORDS * LANES) == 0)
            random_draw_lanes(&stream, words);
        float both = mass[i] + mass[waiting],
              chance = random_uniform(words[merged / LANES % RANDOM_WORDS][merged % LANES]);
        span_move(span, i, chance * both < mass[i] ? i : waiting);
        mass[i] = both;
        span_move(span, waiting, count - ++merged);
        waiting = UINT32_MAX;
    }
    return count - merged;
}

uint32_t population_merge(const Solver *solver, LocalIndex cell, const ParticleSpan *span,
                          uint32_t count) {
    const Cell *state = &solver->cells[cell];
    float limit =
        (float)(light * reference_mass(solver, cell,
                                       greater(state->state.density, state->now.particle_density)));
    RandomStream stream = cell_stream(solver, solver->domain.grid.first + cell);
    for (uint32_t pass = 0, before = 0;
         count > crowded * solver->particles_per_cell && count != before; pass++) {
        before = count;
        count = merge_pairs(random_branch(stream, RANDOM_MERGE, pass), span, count, limit);
    }
    return count;
}

// Sums of m (1, c, E, c E) about the cell's velocity. They steer the particles but are not booked,
// so single precision does.
typedef struct {
    double mass, energy;
    Vec3 momentum, energy_flux;
} Moments;

INLINE Moments measure(const ParticleSpan *span, size_t count, Vec3 about, float per_mass,
                       bool has_internal) {
    const float *u = span->columns[PARTICLE_U], *v = span->columns[PARTICLE_V],
                *w = span->columns[PARTICLE_W];
    const float *mass = span->columns[PARTICLE_MASS], *internal = span->columns[PARTICLE_INTERNAL];
    float u0 = (float)about.x, v0 = (float)about.y, w0 = (float)about.z;
    float sum = 0, px = 0, py = 0, pz = 0, energy = 0, qx = 0, qy = 0, qz = 0;
#pragma omp simd reduction(+ : sum, px, py, pz, energy, qx, qy, qz)
    for (size_t i = 0; i < count; i++) {
        float m = mass[i] * per_mass, x = u[i] - u0, y = v[i] - v0, z = w[i] - w0;
        float e = m * (0.5F * (x * x + y * y + z * z) + (has_internal ? internal[i] : 0));
        sum += m;
        px += m * x;
        py += m * y;
        pz += m * z;
        energy += e;
        qx += e * x;
        qy += e * y;
        qz += e * z;
    }
    return (Moments){sum, energy, {px, py, pz}, {qx, qy, qz}};
}

static void stretch(float *values, size_t count, double factor, double offset) {
    float a = (float)factor, b = (float)offset;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        values[i] = a * values[i] + b;
}

// Sampling and merging match momentum and energy only on average. The difference would stay behind
// in W when the particles leave, and swamp a cell that then empties. So where particles hold most
// of the gas, they are shifted and stretched to take it along.
void population_balance(Solver *solver, LocalIndex index, const ParticleSpan *span, size_t count) {
    Cell *cell = &solver->cells[index];
    Primitive s = cell->state;
    double dof = solver->options.gas.internal_dof;
    double cell_mass =
        reference_mass(solver, index, greater(s.density, cell->now.particle_density)) *
        solver->particles_per_cell;
    float per_mass = (float)(1 / cell_mass);
    Moments sums = dof > 0 ? measure(span, count, s.velocity, per_mass, true)
                           : measure(span, count, s.velocity, per_mass, false);
    if (!(sums.mass > 0))
        return;
    // Q is the energy flux less the enthalpy that the particles' drift carries. Taken about the
    // sample's own mean, it reads low by 3/N. It is averaged over about the time in which it
    // changes.
    double unbiased = 1 + 3 * square(lesser(sums.mass, 1)) / greater((double)count, LANES);
    Vec3 conduction = scale(unbiased, add_scaled(scale(2 / ((dof + 5) * s.theta), sums.energy_flux),
                                                 -1, sums.momentum));
    double renewal = clamp(cell->now.dt_over_tau, least_renewal, 1);
    cell->particle_conduction =
        add_scaled(scale(1 - renewal, cell->particle_conduction), renewal, conduction);
    if (cell->sampling == 0 || cell->now.conserved.mass < s.density)
        return;

    double share = cell->sampling * square(lesser(sums.mass, 1));
    Vec3 drift = scale(1 / sums.mass, sums.momentum);
    double thermal = sums.energy / sums.mass - dot(drift, drift) / 2,
           wanted = (dof + 3) / 2 * s.theta;
    double heating = thermal > wanted / 4 ? clamp(1 + share * (wanted / thermal - 1), 0.5, 2) : 1,
           factor = sqrt(heating);
    Vec3 mean = add(s.velocity, drift), offset = add_scaled(scale(1 - factor, mean), -share, drift);
    stretch(span->columns[PARTICLE_U], count, factor, offset.x);
    stretch(span->columns[PARTICLE_V], count, factor, offset.y);
    stretch(span->columns[PARTICLE_W], count, factor, offset.z);
    if (dof > 0)
        stretch(span->columns[PARTICLE_INTERNAL], count, heating, 0);
}
