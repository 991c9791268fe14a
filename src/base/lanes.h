// From a vector of flags to a list. No compiler finds these instructions from a loop.
#pragma once

#include "base/octet.h"
#include "base/vector_math.h"

#include <stdbool.h>
#include <stdint.h>

#ifdef __AVX__
#include <immintrin.h>
#endif

// Written as `?:` before a store, this would become a masked store, which is slow on AMD's
// processors.
INLINE float lane_choose(bool flag, float chosen, float otherwise) {
    union {
        float value;
        int32_t bits;
    } a = {chosen}, b = {otherwise};
    b.bits ^= (a.bits ^ b.bits) & -(int32_t)flag;
    return b.value;
}

// Bit i is set if flags[i] is negative.
INLINE uint32_t lanes_negative(const int32_t flags[LANES]) {
#if defined(__AVX512DQ__)
    return _mm512_movepi32_mask(_mm512_loadu_si512(flags));
#elif defined(__AVX__)
    return (uint32_t)(_mm256_movemask_ps(_mm256_loadu_ps((const float *)flags)) |
                      _mm256_movemask_ps(_mm256_loadu_ps((const float *)flags + 8)) << 8);
#else
    uint32_t bits = 0;
    for (int i = 0; i < LANES; i++)
        bits |= (uint32_t)(flags[i] < 0) << i;
    return bits;
#endif
}

// Lists first + i for each bit i that is set, and returns how many. `list` needs room for LANES.
INLINE uint32_t lanes_list(uint32_t bits, uint32_t first, uint32_t *list) {
#ifdef __AVX512F__
    __m512i lanes = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    _mm512_storeu_si512(
        list, _mm512_maskz_compress_epi32((__mmask16)bits,
                                          _mm512_add_epi32(lanes, _mm512_set1_epi32((int)first))));
#else
    *(Int8 *)list = octet_list(bits) + (int32_t)first;
    *(Int8 *)(list + __builtin_popcount(bits & 0xff)) =
        octet_list(bits >> OCTET) + (int32_t)(first + OCTET);
#endif
    return (uint32_t)__builtin_popcount(bits);
}
