// Eight numbers in one register, for work in which a compiler finds no lanes: each lane looks up a
// table, or rows are turned into columns. A comparison gives -1 in the lanes where it holds.
#pragma once

#include "base/quad.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

enum { OCTET = 8 };

typedef float Float8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef int32_t Int8 __attribute__((vector_size(32), aligned(4), may_alias));

static const Int8 lane_numbers = {0, 1, 2, 3, 4, 5, 6, 7};

INLINE Float8 octet_choose(Int8 flags, Float8 chosen, Float8 otherwise) {
    return (Float8)((flags & (Int8)chosen) | (~flags & (Int8)otherwise));
}

INLINE Float8 octet_where(Int8 flags, Float8 values) {
    return (Float8)(flags & (Int8)values);
}

// Bit i is set if lane i is negative.
INLINE uint32_t octet_bits(Int8 flags) {
#ifdef __AVX2__
    return (uint32_t)_mm256_movemask_ps((__m256)flags);
#else
    uint32_t bits = 0;
    for (int i = 0; i < OCTET; i++)
        bits |= (uint32_t)(flags[i] < 0) << i;
    return bits;
#endif
}

// Lane i gets table[indices[i]].
INLINE Float8 octet_pick(Float8 table, Int8 indices) {
#ifdef __AVX2__
    return _mm256_permutevar8x32_ps(table, (__m256i)indices);
#else
    Float8 picked;
    for (int i = 0; i < OCTET; i++)
        picked[i] = table[indices[i]];
    return picked;
#endif
}

// For each value of four bits, the numbers of those that are set, a byte each.
static const uint32_t set_bits[16] = {0x0,   0x0,     0x1,     0x100,    0x2,   0x200,
                                      0x201, 0x20100, 0x3,     0x300,    0x301, 0x30100,
                                      0x302, 0x30200, 0x30201, 0x3020100};

// The numbers of the bits that are set among eight, in order; the other lanes hold any of 0 to 7.
INLINE Int8 octet_list(uint32_t bits) {
    uint64_t bytes = set_bits[bits & 15] | (uint64_t)(set_bits[bits >> 4 & 15] + 0x4040404)
                                               << 8 * __builtin_popcount(bits & 15);
#ifdef __AVX2__
    return (Int8)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)bytes));
#else
    Int8 list;
    for (int i = 0; i < OCTET; i++)
        list[i] = (int32_t)(bytes >> 8 * i & 7);
    return list;
#endif
}

INLINE Float8 octet_gather(const float *values, const uint32_t *at) {
    return (Float8){values[at[0]], values[at[1]], values[at[2]], values[at[3]],
                    values[at[4]], values[at[5]], values[at[6]], values[at[7]]};
}

INLINE Float8 octet_root(Float8 values) {
#ifdef __AVX2__
    return _mm256_sqrt_ps(values);
#else
    for (int i = 0; i < OCTET; i++)
        values[i] = sqrtf(values[i]);
    return values;
#endif
}

INLINE Float8 octet_join(Float4 low, Float4 high) {
    return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
}

// Lanes 0 to 3, or 4 to 7.
INLINE Float4 octet_half(Float8 values, int half) {
    return half ? __builtin_shufflevector(values, values, 4, 5, 6, 7)
                : __builtin_shufflevector(values, values, 0, 1, 2, 3);
}

// Transposes the 4 x 4 block in each half of four rows.
INLINE void octet_transpose_halves(Float8 rows[4]) {
    Float8 ab_low = __builtin_shufflevector(rows[0], rows[1], 0, 8, 1, 9, 4, 12, 5, 13),
           ab_high = __builtin_shufflevector(rows[0], rows[1], 2, 10, 3, 11, 6, 14, 7, 15),
           cd_low = __builtin_shufflevector(rows[2], rows[3], 0, 8, 1, 9, 4, 12, 5, 13),
           cd_high = __builtin_shufflevector(rows[2], rows[3], 2, 10, 3, 11, 6, 14, 7, 15);
    rows[0] = __builtin_shufflevector(ab_low, cd_low, 0, 1, 8, 9, 4, 5, 12, 13);
    rows[1] = __builtin_shufflevector(ab_low, cd_low, 2, 3, 10, 11, 6, 7, 14, 15);
    rows[2] = __builtin_shufflevector(ab_high, cd_high, 0, 1, 8, 9, 4, 5, 12, 13);
    rows[3] = __builtin_shufflevector(ab_high, cd_high, 2, 3, 10, 11, 6, 7, 14, 15);
}
