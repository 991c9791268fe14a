// Thins out a crowded cell without changing any velocity. Six particles have one combination of
// masses that holds no mass, momentum or energy. It is added or subtracted until one mass is zero,
// with odds that leave each mass the same on average. So the cell's W is kept exactly, and its
// distribution on average. Correcting velocities instead would act as collisions between streams
// that should pass through each other.
#include "solver/particles/population.h"

enum { GROUP = 6, OTHERS = GROUP - 1 };

// Copies of a split particle make the general case singular, and are their own combination.
static bool find_copies(const Float4 motion[GROUP], double combination[GROUP]) {
    for (int i = 1; i < GROUP; i++) {
        for (int j = 0; j < i; j++) {
            if (motion[i][0] == motion[j][0] && motion[i][1] == motion[j][1]) {
                combination[i] = 1;
                combination[j] = -1;
                return true;
            }
        }
    }
    return false;
}

// Seen from the last particle, the others' velocities and energies are a 4 by 5 matrix, whose
// signed minors are its null vector.
static void find_combination(const Float4 motion[GROUP], double combination[GROUP]) {
    Double4 c[OTHERS], last = __builtin_convertvector(motion[OTHERS], Double4);
    for (int i = 0; i < OTHERS; i++) {
        c[i] = __builtin_convertvector(motion[i], Double4) - last;
        c[i][3] += (square(c[i][0]) + square(c[i][1]) + square(c[i][2])) / 2;
    }
    double upper[OTHERS][OTHERS], lower[OTHERS][OTHERS];
#pragma GCC unroll 5
    for (int i = 0; i < OTHERS; i++) {
#pragma GCC unroll 5
        for (int j = i + 1; j < OTHERS; j++) {
            upper[i][j] = c[i][0] * c[j][1] - c[i][1] * c[j][0];
            lower[i][j] = c[i][2] * c[j][3] - c[i][3] * c[j][2];
        }
    }
#pragma GCC unroll 5
    for (int out = 0; out < OTHERS; out++) {
        int p = out <= 0, q = 1 + (out <= 1), r = 2 + (out <= 2), s = 3 + (out <= 3);
        double minor = upper[p][q] * lower[r][s] - upper[p][r] * lower[q][s] +
                       upper[p][s] * lower[q][r] + upper[q][r] * lower[p][s] -
                       upper[q][s] * lower[p][r] + upper[r][s] * lower[p][q];
        combination[out] = out % 2 ? -minor : minor;
        combination[OTHERS] -= combination[out];
    }
}

// Leaves one of the group without mass, unless they have no such combination.
static void merge_group(const ParticleSpan *span, const uint32_t group[GROUP], float chance) {
    float *mass = span->columns[PARTICLE_MASS];
    Float4 motion[GROUP];
    double combination[GROUP] = {0}, rates[GROUP], gain = 0, loss = 0;
    for (int i = 0; i < GROUP; i++)
        motion[i] = span_four(span, PARTICLE_U, group[i]);
    if (!find_copies(motion, combination))
        find_combination(motion, combination);
    for (int i = 0; i < GROUP; i++) {
        rates[i] = combination[i] / mass[group[i]];
        gain = greater(gain, rates[i]);
        loss = greater(loss, -rates[i]);
    }
    if (!(gain > 0 && loss > 0))
        return;
    // Adding it 1/loss times, or subtracting it 1/gain times, empties a particle.
    double limit = chance * (gain + loss) < loss ? -loss : gain, step = 1 / limit;
    for (int i = 0; i < GROUP; i++)
        mass[group[i]] *= rates[i] == limit ? 0 : (float)(1 - step * rates[i]);
}

// One pass over the light particles, or over those of which `kind` is over a half. Returns how many
// particles are left.
INLINE uint32_t merge_light(RandomStream stream, const ParticleSpan *span, uint32_t count,
                            float limit, const float *kind) {
    const float *mass = span->columns[PARTICLE_MASS];
    uint32_t group[GROUP + 1] = {0}, words[RANDOM_WORDS], groups = 0;
    int members = 0;
    for (uint32_t i = 0; i < count; i++) {
        group[members] = i;
        members += mass[i] < limit && mass[i] > 0 && (!kind || kind[i] > 0.5F);
        if (members < GROUP)
            continue;
        if (groups % RANDOM_WORDS == 0)
            random_draw(&stream, words);
        merge_group(span, group, random_uniform(words[groups++ % RANDOM_WORDS]));
        members = 0;
    }
    for (uint32_t i = count; i-- > 0;)
        if (!(mass[i] > 0))
            span_move(span, i, --count);
    return count;
}

// Each species by itself, which keeps its mass. Those that are mostly no one species come last,
// with any that are far too light.
static uint32_t merge_species(const Transport *transport, LocalIndex cell, RandomStream stream,
                              const ParticleSpan *span, uint32_t count, float limit) {
    const Mixture *mixture = transport->options->mixture;
    double gas_constant = cell_gas(transport->problem, cell)->gas_constant;
    for (int s = 0; s < mixture->count; s++, stream.index += UINT16_MAX)
        count = merge_light(
            stream, span, count,
            limit * (float)particle_weight(mixture->species[s].gas_constant / gas_constant),
            span_side(span, internal_columns(mixture) + s));
    return merge_light(stream, span, count, limit * (float)stray_particle, NULL);
}

uint32_t population_merge(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                          uint32_t count) {
    const Cell *state = &transport->cells[cell];
    const Mixture *mixture = transport->options->mixture;
    float limit =
        (float)(light_particle *
                reference_mass(transport->problem, transport->cells, cell,
                               greater(state->state.density, state->now.particle_density)));
    RandomStream stream = cell_stream(transport->problem, transport->grid->first + cell);
    for (uint32_t pass = 0, before = 0;
         count > crowded_cell * cell_particles(transport->problem, state) && count != before;
         pass++) {
        before = count;
        RandomStream own = random_branch(stream, RANDOM_MERGE, pass);
        count = mixture && mixture->count > 1
                    ? merge_species(transport, cell, own, span, count, limit)
                    : merge_light(own, span, count, limit, NULL);
    }
    return count;
}
