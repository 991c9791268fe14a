#include "solver/scalars/holdings.h"

#include "solver/gas_state.h"
#include "solver/real_gas.h"

// The sums of m (value - the cell's) times `unit`. Single precision does for those differences.
static void sum_excess(const Scalars *scalars, LocalIndex cell, const ParticleSpan *span,
                       uint32_t count, double unit, Double4 *excess) {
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
        excess[q] = unit * quad_widen((sums[0] + sums[1]) + (sums[2] + sums[3]));
    }
}

// The part of each column that the particles can keep. Returns whether any is short.
static bool find_shortage(const Scalars *scalars, const Cell *cells, LocalIndex cell,
                          const Double4 *excess, Float4 *parts) {
    double held = cells[cell].now.particle_density,
           density = greater(cells[cell].now.conserved.mass, held);
    Long4 is_short = {0};
    for (int q = 0; q < scalars->quads; q++) {
        Double4 values = scalar_quads(scalars, scalars->values, cell)[q],
                carried = held * values + excess[q],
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
        Float4 *row = span_row(span, i), kept = {0};
        for (int q = 0; q < scalars->quads; q++)
            kept += is_fraction[q] * parts[q] * row[q];
        float left = scalars->is_mixed ? (kept[0] + kept[2]) + (kept[1] + kept[3]) : 1;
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

// Noise, rounding and merging leave fractions that no gas could have. A wave that `is_small` would
// also multiply the rounding of their sum, and hand it to its particles.
static void make_possible(const Scalars *scalars, const Double4 *values, bool is_small,
                          Double4 *of_wave) {
    Double4 sums = {0};
    Long4 lacks = {0};
    for (int q = 0; q < scalars->quads; q++) {
        sums += scalars->is_fraction[q] * quad_greater(of_wave[q], quad_of(0));
        lacks |= scalars->is_fraction[q] * of_wave[q] < 0;
    }
    if (!is_small && !quad_any(lacks))
        return;
    double sum = lane_sum(sums);
    for (int q = 0; q < scalars->quads; q++) {
        Double4 possible = values[q];
        if (sum > 0)
            possible = quad_greater(of_wave[q], quad_of(0)) * (1 / sum);
        of_wave[q] = quad_choose(scalars->is_fraction[q] > 0, possible, of_wave[q]);
    }
}

// A cell that keeps no wave samples this mass as well.
static void free_mass(const Wave *wave, LocalIndex cell, double density) {
    wave->cells[cell].now.particle_density -= density;
    if (wave->roles[cell] == ROLE_WAVE || !(density > least_wave * wave->cells[cell].state.density))
        return;
    wave->steps[cell].sampled_density =
        lesser(wave->steps[cell].sampled_density + density, wave->cells[cell].state.density);
    if (wave->roles[cell] == ROLE_FLYING)
        wave->steps[cell].shakhov = (Vec3){0};
}

// Takes the particles from the cell's values.
static void leave_particles_out(const Scalars *scalars, const Wave *wave, const ParticleSpan *span,
                                uint32_t count, LocalIndex cell, Double4 *of_wave) {
    const Observed *now = &wave->cells[cell].now;
    double unit = wave->problem->clock->scales.mass_unit / wave->grid->cells[cell].volume;
    Double4 excess[MAX_QUADS] = {0};
    sum_excess(scalars, cell, span, count, unit, excess);
    Float4 parts[MAX_QUADS] = {0};
    if (wave->options->mixture && find_shortage(scalars, wave->cells, cell, excess, parts)) {
        free_mass(wave, cell, unit * draw_on_particles(scalars, span, count, parts));
        sum_excess(scalars, cell, span, count, unit, excess);
    }
    // A wave that is all to be sampled takes along exactly what it holds, however little that is.
    double least = wave->roles[cell] == ROLE_WAVE ? least_resolved_wave : least_wave,
           density = now->conserved.mass - now->particle_density;
    for (int q = 0; q < scalars->quads && density > least * fabs(now->conserved.mass); q++)
        of_wave[q] -= excess[q] / density;
}

// The sources go with the mean rate of collisions, and the wave with those that happened. A tiny
// wave cannot take all that they give a mode, so the particles take the rest as they are balanced.
static void limit_modes(const Scalars *scalars, const Wave *wave, LocalIndex cell,
                        double *of_wave) {
    const Cell *own = &wave->cells[cell];
    double heat = greater(own->state.theta, ema_state(wave->problem, own).theta);
    for (int k = 0; k < internal_columns(wave->options->mixture); k++)
        of_wave[k] =
            lesser(of_wave[k], wave->problem->lightness * greatest_wave_excitation *
                                   (heat + fabs(scalar_row(scalars, scalars->values, cell)[k])));
}

void find_wave_values(Scalars *scalars, const Wave *wave, Particles *particles, LocalIndex cell) {
    const Double4 *values = scalar_quads(scalars, scalars->values, cell);
    Double4 *of_wave = scalar_quads(scalars, scalars->of_wave, cell);
    for (int q = 0; q < scalars->quads; q++)
        of_wave[q] = values[q];
    // Where the wave takes back what particles carry, theirs is no part of the cell's account.
    if (particles_in_cell(particles, cell) > 0 && !tallies_outflows(scalars, wave, cell)) {
        ParticleSpan span = particles_span(particles, cell);
        leave_particles_out(scalars, wave, &span, particles_in_cell(particles, cell), cell,
                            of_wave);
        if (wave->options->mixture && wave->roles[cell] != ROLE_WAVE)
            limit_modes(scalars, wave, cell, (double *)of_wave);
    }
    if (scalars->is_mixed)
        make_possible(scalars, values, wave->roles[cell] != ROLE_WAVE, of_wave);
}
