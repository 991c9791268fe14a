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

// The species of a mixture merge each by itself, which keeps its mass.
typedef struct {
    int first, end;            // their columns
    float limits[MAX_SCALARS]; // the mass below which a particle is light
} Kinds;

static int kind_of(const Kinds *kinds, const float *carried) {
    int kind = kinds->first;
    for (int k = kind + 1; k < kinds->end; k++)
        kind = carried[k] > carried[kind] ? k : kind;
    return kind;
}

// One pass over the light particles. `kinds` is null for one species. Returns how many particles
// are left.
INLINE uint32_t merge_light(RandomStream stream, const ParticleSpan *span, uint32_t count,
                            float limit, const Kinds *kinds) {
    const float *mass = span->columns[PARTICLE_MASS];
    uint32_t lists[MAX_SCALARS][GROUP], words[RANDOM_WORDS], groups = 0;
    int members[MAX_SCALARS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        int kind = kinds ? kind_of(kinds, span_scalar(span, i, 0)) : 0;
        lists[kind][members[kind]] = i;
        members[kind] += mass[i] < (kinds ? kinds->limits[kind] : limit) && mass[i] > 0;
        if (members[kind] < GROUP)
            continue;
        if (groups % RANDOM_WORDS == 0)
            random_draw(&stream, words);
        merge_group(span, lists[kind], random_uniform(words[groups++ % RANDOM_WORDS]));
        members[kind] = 0;
    }
    for (uint32_t i = count; i-- > 0;)
        if (!(mass[i] > 0))
            span_move(span, i, --count);
    return count;
}

// Returns the count that the cell's species should have, over N_ref.
static double find_kinds(const Transport *transport, LocalIndex cell, float limit, Kinds *kinds) {
    const Scalars *scalars = transport->scalars;
    Weights weights = cell_weights(scalars, transport->problem, cell);
    *kinds = (Kinds){internal_columns(transport->options->mixture), scalars->width};
    double wanted = 0;
    for (int k = kinds->first; k < kinds->end; k++) {
        double weight = weights.of[k];
        kinds->limits[k] = limit * (float)(weight > 0 ? weight : 1);
        wanted += weight > 0 ? scalar_row(scalars, scalars->values, cell)[k] / weight : 0;
    }
    return greater(wanted, 1);
}

uint32_t population_merge(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                          uint32_t count) {
    const Cell *state = &transport->cells[cell];
    double crowd = crowded_cell * cell_particles(transport->problem, state);
    if (count <= crowd)
        return count;
    float limit =
        (float)(light_particle *
                reference_mass(transport->problem, transport->cells, cell,
                               greater(state->state.density, state->now.particle_density)));
    bool is_mixed = transport->scalars->is_mixed;
    Kinds kinds = {0};
    if (is_mixed)
        crowd *= find_kinds(transport, cell, limit, &kinds);
    RandomStream stream = cell_stream(transport->problem, transport->grid->first + cell);
    for (uint32_t pass = 0, before = 0; count > crowd && count != before; pass++) {
        before = count;
        RandomStream own = random_branch(stream, RANDOM_MERGE, pass);
        count = is_mixed ? merge_light(own, span, count, limit, &kinds)
                         : merge_light(own, span, count, limit, NULL);
    }
    return count;
}
