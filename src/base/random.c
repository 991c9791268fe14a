#include "base/random.h"

#include "base/vec3.h"

#if __has_include(<Random123/threefry.h>)
#define R123_FORCE_INLINE(declaration) declaration __attribute__((always_inline))
#include <Random123/threefry.h>
typedef threefry4x32_ctr_t ThreefryBlock;
#define threefry threefry4x32_R
#else
#include "base/threefry.h"
#endif

// The fewest rounds that pass BigCrush are 12 (Salmon et al., SC11).
enum { ROUNDS = 13 };

INLINE ThreefryBlock encrypt(RandomStream s, uint32_t index) {
    ThreefryBlock key = {
        {(uint32_t)s.seed, (uint32_t)(s.seed >> 32), (uint32_t)s.step, (uint32_t)(s.step >> 32)}};
    ThreefryBlock counter = {
        {index, (uint32_t)s.cell, (uint32_t)(s.cell >> 32) << 8 | s.purpose, s.branch}};
    return threefry(ROUNDS, counter, key);
}

void random_draw(RandomStream *stream, uint32_t words[RANDOM_WORDS]) {
    ThreefryBlock bits = encrypt(*stream, stream->index++);
    for (int w = 0; w < RANDOM_WORDS; w++)
        words[w] = bits.v[w];
}

void random_draw_lanes(RandomStream *stream, uint32_t words[restrict RANDOM_WORDS][LANES]) {
    RandomStream s = *stream;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        ThreefryBlock bits = encrypt(s, s.index + lane);
        words[0][lane] = bits.v[0];
        words[1][lane] = bits.v[1];
        words[2][lane] = bits.v[2];
        words[3][lane] = bits.v[3];
    }
    stream->index += LANES;
}
