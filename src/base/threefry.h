// Threefry-4x32 (Salmon et al., SC11), for a system without Random123. It gives the same words.
#pragma once

#include "base/vec3.h"

#include <stdint.h>

typedef struct {
    uint32_t v[4];
} ThreefryBlock;

INLINE void threefry_mix(uint32_t *sum, uint32_t *other, int turn) {
    *sum += *other;
    *other = (*other << turn | *other >> (32 - turn)) ^ *sum;
}

// Each round mixes the words in two pairs, which alternate. The key is added at the start and after
// every fourth round, shifted by one word each time; its fifth word is the parity of the others.
INLINE ThreefryBlock threefry(int rounds, ThreefryBlock counter, ThreefryBlock key) {
    static const int turns[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                    {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    const uint32_t *k = key.v;
    const uint32_t keys[5] = {k[0], k[1], k[2], k[3], 0x1BD11BDA ^ k[0] ^ k[1] ^ k[2] ^ k[3]};
    uint32_t a = counter.v[0] + k[0], b = counter.v[1] + k[1], c = counter.v[2] + k[2],
             d = counter.v[3] + k[3];
#pragma GCC unroll 20 // so that the turns are constants, and a loop over counters is vectorised
    for (int round = 0; round < rounds; round++) {
        threefry_mix(&a, round % 2 ? &d : &b, turns[round % 8][0]);
        threefry_mix(&c, round % 2 ? &b : &d, turns[round % 8][1]);
        if (round % 4 == 3) {
            uint32_t shift = (uint32_t)round / 4 + 1;
            a += keys[shift % 5];
            b += keys[(shift + 1) % 5];
            c += keys[(shift + 2) % 5];
            d += keys[(shift + 3) % 5] + shift;
        }
    }
    return (ThreefryBlock){{a, b, c, d}};
}
