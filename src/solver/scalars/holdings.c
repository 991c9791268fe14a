// How a cell's scalars are divided between its particles and its wave. Only molecules that collide
// exchange energy or react, so that change falls to the wave: particles keep what they carry,
// unless the cell no longer has that much.
#include "solver/real_gas.h"
#include "solver/scalars/scalars.h"

#include <string.h>

// Single precision does, since these are differences from the cell's values.
static void sum_excess(Scalars *scalars, LocalIndex cell, const ParticleSpan *span,
                       uint32_t count) {
    const float *mass = span->columns[PARTICLE_MASS];
    for (int q = 0; q < scalars->quads; q++) {
        Float4 own = quad_narrow(scalar_quads(scalars, scalars->values, cell)[q]), sums[QUAD] = {0};
        uint32_t i = 0;
        for (; i + QUAD <= count; i += QUAD) {
#pragma GCC unroll 4
            for (uint32_t k = 0; k < QUAD; k++)
                sums[k] += mass[i + k] * (span_row(span, i + k)[q] - own);
        }
        for (; i < count; i++)
            sums[0] += mass[i] * (span_row(span, i)[q] - own);
        scalar_quads(scalars, scalars->excess, cell)[q] =
            quad_widen((sums[0] + sums[1]) + (sums[2] + sums[3]));
    }
}

// The part of each column that the particles can keep. Returns whether any is short. `unit` turns
// their masses into densities.
static bool find_shortage(const Scalars *scalars, const Cell *cells, LocalIndex cell, double unit,
                          Float4 *parts) {
    double held = cells[cell].now.particle_density,
           density = greater(cells[cell].now.conserved.mass, held);
    Long4 is_short = {0};
    for (int q = 0; q < scalars->quads; q++) {
        Double4 values = scalar_quads(scalars, scalars->values, cell)[q],
                carried = held * values + unit * scalar_quads(scalars, scalars->excess, cell)[q],
                whole = density * quad_greater(values, quad_of(0));
        Long4 lacks = carried > (1 + particle_rounding) * whole;
        parts[q] = quad_narrow(quad_choose(lacks, whole / carried, quad_of(1)));
        is_short |= lacks;
    }
    return quad_any(is_short);
}

// Each particle gives up the same part of a column. Returns the mass that they lose so, which is
// wave.
static double draw_on_particles(const Scalars *scalars, const ParticleSpan *span, uint32_t count,
                                const Float4 *parts) {
    float *mass = span->columns[PARTICLE_MASS];
    Float4 is_fraction[MAX_QUADS] = {0}, lost[MAX_QUADS] = {0};
    for (int q = 0; q < scalars->quads; q++) {
        is_fraction[q] = quad_narrow(scalars->is_fraction[q]);
        lost[q] = is_fraction[q] * (1 - parts[q]);
    }
    double freed = 0;
    for (uint32_t i = 0; i < count; i++) {
        Float4 *row = span_row(span, i), loss = {0};
        for (int q = 0; q < scalars->quads; q++)
            loss += lost[q] * row[q];
        float left = 1 - ((loss[0] + loss[2]) + (loss[1] + loss[3]));
        bool is_spent = !(left > (float)particle_rounding);
        left = is_spent ? (float)particle_rounding : left;
        float per_left = 1 / left;
        for (int q = 0; q < scalars->quads; q++)
            row[q] *= is_spent ? parts[q] + lost[q]
                               : parts[q] * (1 - is_fraction[q] + per_left * is_fraction[q]);
        freed += mass[i] * (1 - left);
        mass[i] *= left;
    }
    return freed;
}

void weigh_holdings(Scalars *scalars, const Problem *problem, Cell *cells, Particles *particles) {
    for (LocalIndex i = 0; i < problem->grid->owned && scalars->width > 0; i++) {
        uint32_t count = particles_in_cell(particles, i);
        if (count == 0) {
            memset(scalar_row(scalars, scalars->excess, i), 0,
                   scalar_stride(scalars) * sizeof(double));
            continue;
        }
        if (i + 1 < problem->grid->owned)
            particles_prefetch_scalars(particles, i + 1);
        ParticleSpan span = particles_span(particles, i);
        sum_excess(scalars, i, &span, count);
        double unit = problem->clock->scales.mass_unit / problem->grid->cells[i].volume;
        Float4 parts[MAX_QUADS] = {0};
        if (!problem->options->mixture || !find_shortage(scalars, cells, i, unit, parts))
            continue;
        cells[i].now.particle_density -= unit * draw_on_particles(scalars, &span, count, parts);
        sum_excess(scalars, i, &span, count);
    }
}

// Rounding and merging leave a small wave with fractions that no gas could have.
static void make_possible(const Scalars *scalars, const Double4 *values, Double4 *of_wave) {
    Double4 sums = {0};
    for (int q = 0; q < scalars->quads; q++)
        sums += scalars->is_fraction[q] * quad_greater(of_wave[q], quad_of(0));
    double sum = lane_sum(sums);
    for (int q = 0; q < scalars->quads; q++) {
        Double4 possible = values[q];
        if (sum > 0)
            possible = quad_greater(of_wave[q], quad_of(0)) * (1 / sum);
        of_wave[q] = quad_choose(scalars->is_fraction[q] > 0, possible, of_wave[q]);
    }
}

void find_wave_values(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Observed *now = &wave->cells[cell].now;
    const Double4 *values = scalar_quads(scalars, scalars->values, cell);
    Double4 *of_wave = scalar_quads(scalars, scalars->of_wave, cell);
    // A wave that is all to be sampled takes along exactly what it holds, however little that is.
    double least = wave->roles[cell] == ROLE_WAVE ? least_resolved_wave : least_wave,
           density = now->conserved.mass - now->particle_density;
    for (int q = 0; q < scalars->quads; q++)
        of_wave[q] = values[q];
    if (!(now->particle_density > 0))
        return;
    if (wave->roles[cell] != ROLE_FLYING && density > least * fabs(now->conserved.mass)) {
        double per_mass =
            wave->problem->clock->scales.mass_unit / (density * wave->grid->cells[cell].volume);
        for (int q = 0; q < scalars->quads; q++)
            of_wave[q] -= per_mass * scalar_quads(scalars, scalars->excess, cell)[q];
    }
    make_possible(scalars, values, of_wave);
}
