// Four numbers in one register, in the vector notation that GCC and Clang share. They serve where a
// loop has no lanes of its own: the faces of one cell, or the coordinates of one particle.
#pragma once

#include "base/vec3.h"

#include <stdint.h>

typedef float Float4 __attribute__((vector_size(16), aligned(4), may_alias));
typedef int32_t Int4 __attribute__((vector_size(16), aligned(4), may_alias));
typedef double Double4 __attribute__((vector_size(32), aligned(8), may_alias));

INLINE Float4 to_float4(Vec3 a) {
    return (Float4){(float)a.x, (float)a.y, (float)a.z, 0};
}

// Turns the four rows of a Float4 or Double4 array into its columns.
#define TRANSPOSE4(rows)                                                                           \
    do {                                                                                           \
        __typeof__((rows)[0]) ab_even = __builtin_shufflevector((rows)[0], (rows)[1], 0, 4, 2, 6); \
        __typeof__((rows)[0]) ab_odd = __builtin_shufflevector((rows)[0], (rows)[1], 1, 5, 3, 7);  \
        __typeof__((rows)[0]) cd_even = __builtin_shufflevector((rows)[2], (rows)[3], 0, 4, 2, 6); \
        __typeof__((rows)[0]) cd_odd = __builtin_shufflevector((rows)[2], (rows)[3], 1, 5, 3, 7);  \
        (rows)[0] = __builtin_shufflevector(ab_even, cd_even, 0, 1, 4, 5);                         \
        (rows)[1] = __builtin_shufflevector(ab_odd, cd_odd, 0, 1, 4, 5);                           \
        (rows)[2] = __builtin_shufflevector(ab_even, cd_even, 2, 3, 6, 7);                         \
        (rows)[3] = __builtin_shufflevector(ab_odd, cd_odd, 2, 3, 6, 7);                           \
    } while (0)
