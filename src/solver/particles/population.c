// Keeps a cell's particles true to the cell's conserved variables.
#include "solver/particles/population.h"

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

// Moves each velocity to mean + shift + sqrt(heating) (velocity - mean).
static void shift_and_stretch(const ParticleSpan *span, size_t count, Vec3 mean, Vec3 shift,
                              double heating) {
    double factor = sqrt(heating);
    Vec3 offset = add_scaled(shift, 1 - factor, mean);
    column_stretch(span->columns[PARTICLE_U], count, factor, offset.x);
    column_stretch(span->columns[PARTICLE_V], count, factor, offset.y);
    column_stretch(span->columns[PARTICLE_W], count, factor, offset.z);
    if (span->columns[PARTICLE_INTERNAL])
        column_stretch(span->columns[PARTICLE_INTERNAL], count, heating, 0);
}

// The particles of a cell that keeps no wave take all of W, so whichever of them leave, what stays
// is physical. `mean` and `thermal` are their velocity and their thermal energy per unit mass.
static bool match_cell(const Transport *transport, LocalIndex index, const ParticleSpan *span,
                       size_t count, double density, Vec3 mean, double thermal) {
    Conserved w =
        conserved_add(transport->cells[index].now.conserved,
                      1 / transport->grid->cells[index].volume, transport->steps[index].source);
    if (!(w.mass > 0) || is_unphysical(transport->problem, &transport->cells[index]))
        return true;
    Vec3 velocity = scale(1 / w.mass, w.momentum);
    double wanted = greater(internal_energy(w) / w.mass, 0);
    bool fits = wanted < greatest_stretch * thermal;
    shift_and_stretch(span, count, mean, subtract(velocity, mean), fits ? wanted / thermal : 1);
    if (fabs(w.mass - density) > 1e-6 * density)
        column_stretch(span->columns[PARTICLE_MASS], count, w.mass / density, 0);
    return fits || wanted < 1e-6 * w.energy / w.mass || transport->cells[index].repaired;
}

// Sampling matches momentum and energy only on average. The difference would stay behind
// in W when the particles leave, and swamp a cell that then empties. So where particles hold most
// of the gas, they are shifted and stretched to take it along.
bool population_balance(Transport *transport, LocalIndex index, const ParticleSpan *span,
                        size_t particles, Vec3 enthalpy) {
    size_t count = whole_lanes(particles);
    Cell *cell = &transport->cells[index];
    Primitive s = cell->state;
    double dof = transport->options->gas.internal_dof;
    double density = greater(s.density, cell->now.particle_density);
    double cell_mass = reference_mass(transport->problem, transport->cells, index, density) *
                       cell_particles(transport->problem, cell);
    float per_mass = (float)(1 / cell_mass);
    Moments sums = dof > 0 ? measure(span, count, s.velocity, per_mass, true)
                           : measure(span, count, s.velocity, per_mass, false);
    if (!(sums.mass > 0))
        return true;
    // Q is the energy flux less the enthalpy that the particles' drift carries. Taken about the
    // sample's own mean, it reads low by 3/N. It is averaged over about the time in which it
    // changes.
    double unbiased =
        1 + 3 * square(lesser(sums.mass, 1)) / greater((double)particles, fewest_corrected);
    Vec3 heat_flux = scale(unbiased, add_scaled(scale(2 / ((dof + 5) * s.theta), sums.energy_flux),
                                                -1, sums.momentum));
    if (span->side_quads > 0)
        heat_flux = add_scaled(heat_flux, -unbiased / cell_mass, enthalpy);
    double renewal = clamp(cell->now.dt_over_tau, least_renewal, 1);
    cell->particle_heat_flux =
        add_scaled(scale(1 - renewal, cell->particle_heat_flux), renewal, heat_flux);

    Vec3 drift = scale(1 / sums.mass, sums.momentum), mean = add(s.velocity, drift);
    double thermal = sums.energy / sums.mass - dot(drift, drift) / 2;
    if (transport->wave->roles[index] != ROLE_WAVE)
        return match_cell(transport, index, span, count, sums.mass * density, mean, thermal);
    if (cell->sampling > 0 && cell->now.conserved.mass >= s.density) {
        double fraction = cell->sampling * square(lesser(sums.mass, 1)),
               wanted = (dof + 3) / 2 * s.theta;
        shift_and_stretch(span, count, mean, scale(-fraction, drift),
                          thermal > wanted / 4
                              ? clamp(1 + fraction * (wanted / thermal - 1),
                                      1 / greatest_partial_stretch, greatest_partial_stretch)
                              : 1);
    }
    return true;
}
