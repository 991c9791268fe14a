#include "base/random.h"

#include "base/vec3.h"

#define R123_FORCE_INLINE(declaration) declaration __attribute__((always_inline))
#include <Random123/threefry.h>

// The fewest rounds that pass BigCrush are 12 (Salmon et al., SC11).
enum { ROUNDS = 13 };

INLINE threefry4x32_ctr_t encrypt(RandomStream s, uint32_t index) {
    threefry4x32_key_t key = {
        {(uint32_t)s.seed, (uint32_t)(s.seed >> 32), (uint32_t)s.step, (uint32_t)(s.step >> 32)}};
    threefry4x32_ctr_t counter = {
        {index, (uint32_t)s.cell, (uint32_t)(s.cell >> 32) << 8 | s.purpose, s.branch}};
    return threefry4x32_R(ROUNDS, counter, key);
}

void random_draw(RandomStream *stream, uint32_t words[RANDOM_WORDS]) {
    threefry4x32_ctr_t bits = encrypt(*stream, stream->index++);
    for (int w = 0; w < RANDOM_WORDS; w++)
        words[w] = bits.v[w];
}

void random_draw_lanes(RandomStream *stream, uint32_t words[restrict RANDOM_WORDS][LANES]) {
    RandomStream s = *stream;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        threefry4x32_ctr_t bits = encrypt(s, s.index + lane);
        words[0][lane] = bits.v[0];
        words[1][lane] = bits.v[1];
        words[2][lane] = bits.v[2];
        words[3][lane] = bits.v[3];
    }
    stream->index += LANES;
}
