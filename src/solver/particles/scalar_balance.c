// Keeps the scalars of a cell's particles true to the cell's, and measures their fluxes.
#include "solver/particles/population.h"

// Sums of m (1, c) and of m y (1, c), with c and y the velocity and scalars less the cell's.
typedef struct {
    double mass;
    Vec3 momentum;
    Double4 excess[MAX_QUADS];
    QuadVec flux[MAX_QUADS];
} ScalarMoments;

static void measure_motion(const ParticleSpan *span, uint32_t count, Vec3 velocity,
                           ScalarMoments *sums) {
    const float *mass = span->columns[PARTICLE_MASS], *u = span->columns[PARTICLE_U],
                *v = span->columns[PARTICLE_V], *w = span->columns[PARTICLE_W];
    float u0 = (float)velocity.x, v0 = (float)velocity.y, w0 = (float)velocity.z, sum = 0, x = 0,
          y = 0, z = 0;
#pragma omp simd reduction(+ : sum, x, y, z)
    for (size_t i = 0; i < whole_lanes(count); i++) {
        sum += mass[i];
        x += mass[i] * (u[i] - u0);
        y += mass[i] * (v[i] - v0);
        z += mass[i] * (w[i] - w0);
    }
    sums->mass = sum;
    sums->momentum = (Vec3){x, y, z};
}

// `quads` is a constant, so that the sums stay in registers.
INLINE void measure(const ParticleSpan *span, uint32_t count, Vec3 velocity, const Double4 *values,
                    int quads, ScalarMoments *sums) {
    const float *mass = span->columns[PARTICLE_MASS], *u = span->columns[PARTICLE_U],
                *v = span->columns[PARTICLE_V], *w = span->columns[PARTICLE_W];
    Float4 own[MAX_QUADS], total[MAX_QUADS] = {0};
    ShortQuadVec flux[MAX_QUADS] = {0};
    for (int q = 0; q < quads; q++)
        own[q] = quad_narrow(values[q]);
    const Float4 *row = span->side;
    for (uint32_t i = 0; i < count; i++, row += quads) {
        for (int q = 0; q < quads; q++) {
            Float4 excess = mass[i] * (row[q] - own[q]);
            total[q] += excess;
            flux[q].x += excess * u[i];
            flux[q].y += excess * v[i];
            flux[q].z += excess * w[i];
        }
    }
    for (int q = 0; q < quads; q++) {
        sums->excess[q] = quad_widen(total[q]);
        sums->flux[q] = quad_add(quad_lengthen(flux[q]), quad_outer(-sums->excess[q], velocity));
    }
}

// Merging keeps the scalars only on average, and the difference would have no wave to stay in.
static void close_gap(const ParticleSpan *span, uint32_t count, int quad, Double4 gap,
                      Double4 values) {
    if (!quad_any(quad_abs(gap) > particle_rounding / 10 * quad_abs(values)))
        return;
    Float4 shift = quad_narrow(gap), *row = span->side + quad;
    for (uint32_t i = 0, quads = (uint32_t)span->side_quads; i < count; i++, row += quads)
        *row -= shift;
}

// The fluxes are averaged over about the time in which they change.
static void remember_flows(const Transport *transport, LocalIndex cell, int quad, QuadVec flows) {
    ScalarMemory *memories = scalar_memories(transport->scalars, cell) + (ptrdiff_t)quad * QUAD;
    double renewal = clamp(transport->cells[cell].now.dt_over_tau, least_renewal, 1);
    flows = quad_toward(MEMORY_VECTORS(memories, of_particles), quad_of(renewal), flows);
    for (int lane = 0; lane < QUAD; lane++) {
        memories[lane].of_particles = quad_lane(flows, lane);
        if (transport->wave->roles[cell] != ROLE_WAVE)
            memories[lane].flow = memories[lane].of_particles;
    }
}

Vec3 balance_scalars(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                     uint32_t count) {
    const Scalars *scalars = transport->scalars;
    Primitive s = transport->cells[cell].state;
    bool keeps_wave = transport->wave->roles[cell] == ROLE_WAVE;
    double whole = s.density * transport->grid->cells[cell].volume /
                   transport->problem->clock->scales.mass_unit,
           per_constant = 1 / cell_gas(transport->problem, cell)->gas_constant;
    const Double4 *values = scalar_quads(scalars, scalars->values, cell);
    ScalarMoments sums = {0};
    measure_motion(span, count, s.velocity, &sums);
    if (!(sums.mass > 0))
        return (Vec3){0};
    if (scalars->quads == 1)
        measure(span, count, s.velocity, values, 1, &sums);
    else if (scalars->quads == 2)
        measure(span, count, s.velocity, values, 2, &sums);
    else
        measure(span, count, s.velocity, values, MAX_QUADS, &sums);
    // The rounding of the fractions' sum is no gap: particles would pass it on, and it would grow.
    Double4 surplus = {0};
    for (int q = 0; q < scalars->quads; q++)
        surplus += scalars->is_fraction[q] * sums.excess[q];
    QuadVec enthalpy = {0};
    for (int q = 0; q < scalars->quads; q++) {
        Double4 gap =
            (sums.excess[q] - lane_sum(surplus) * scalars->is_fraction[q] * values[q]) / sums.mass;
        if (!keeps_wave)
            close_gap(span, count, q, gap, values[q]);
        remember_flows(transport, cell, q,
                       quad_scale(quad_of(1 / (keeps_wave ? greater(whole, sums.mass) : sums.mass)),
                                  quad_add(sums.flux[q], quad_outer(-gap, sums.momentum))));
        enthalpy = quad_add(
            enthalpy, quad_scale(scalars->gas_constants[q] * per_constant - scalars->is_fraction[q],
                                 quad_add(sums.flux[q], quad_outer(values[q], sums.momentum))));
    }
    return (Vec3){lane_sum(enthalpy.x), lane_sum(enthalpy.y), lane_sum(enthalpy.z)};
}
