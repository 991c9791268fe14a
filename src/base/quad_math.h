// Arithmetic on four doubles at once, and on four vectors.
#pragma once

#include "base/quad.h"

#include <stdbool.h>

#ifdef __AVX__
#include <immintrin.h>
#endif

enum { QUAD = 4 };

typedef int64_t Long4 __attribute__((vector_size(32), aligned(8), may_alias));

INLINE Double4 quad_of(double a) {
    return (Double4){a, a, a, a};
}

// `flags` is a comparison.
INLINE Double4 quad_choose(Long4 flags, Double4 chosen, Double4 otherwise) {
    return (Double4)((flags & (Long4)chosen) | (~flags & (Long4)otherwise));
}

INLINE bool quad_any(Long4 flags) {
    return (flags[0] | flags[1] | flags[2] | flags[3]) != 0;
}

INLINE Double4 quad_lesser(Double4 a, Double4 b) {
#ifdef __AVX__
    return _mm256_min_pd(a, b);
#else
    return quad_choose(a < b, a, b);
#endif
}

INLINE Double4 quad_greater(Double4 a, Double4 b) {
#ifdef __AVX__
    return _mm256_max_pd(a, b);
#else
    return quad_choose(a > b, a, b);
#endif
}

// To between -most and most.
INLINE Double4 quad_limit(Double4 a, Double4 most) {
    return quad_lesser(quad_greater(a, -most), most);
}

INLINE Double4 quad_abs(Double4 a) {
    return (Double4)((Long4)a & INT64_MAX);
}

INLINE Double4 quad_root(Double4 a) {
#ifdef __AVX__
    return _mm256_sqrt_pd(a);
#else
    return (Double4){sqrt(a[0]), sqrt(a[1]), sqrt(a[2]), sqrt(a[3])};
#endif
}

INLINE double lane_sum(Double4 lanes) {
    return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

INLINE Double4 quad_widen(Float4 a) {
#ifdef __AVX__ // GCC would convert two at a time
    return _mm256_cvtps_pd(a);
#else
    return __builtin_convertvector(a, Double4);
#endif
}

INLINE Float4 quad_narrow(Double4 a) {
    return __builtin_convertvector(a, Float4);
}

typedef struct {
    Double4 x, y, z;
} QuadVec;

INLINE QuadVec quad_of_vectors(Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    return (QuadVec){{a.x, b.x, c.x, d.x}, {a.y, b.y, c.y, d.y}, {a.z, b.z, c.z, d.z}};
}

INLINE QuadVec quad_outer(Double4 s, Vec3 a) {
    return (QuadVec){s * a.x, s * a.y, s * a.z};
}

INLINE QuadVec quad_scale(Double4 s, QuadVec a) {
    return (QuadVec){s * a.x, s * a.y, s * a.z};
}

INLINE QuadVec quad_add(QuadVec a, QuadVec b) {
    return (QuadVec){a.x + b.x, a.y + b.y, a.z + b.z};
}

// a + part (b - a)
INLINE QuadVec quad_toward(QuadVec a, Double4 part, QuadVec b) {
    return (QuadVec){a.x + part * (b.x - a.x), a.y + part * (b.y - a.y), a.z + part * (b.z - a.z)};
}

INLINE Double4 quad_dot(QuadVec a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE QuadVec quad_limit_length(QuadVec a, Double4 most) {
    Double4 length = quad_root(a.x * a.x + a.y * a.y + a.z * a.z + 1e-300);
    return quad_scale(quad_lesser(most / length, quad_of(1)), a);
}

INLINE Vec3 quad_lane(QuadVec a, int lane) {
    return (Vec3){a.x[lane], a.y[lane], a.z[lane]};
}

// As they are stored where single precision does.
typedef struct {
    Float4 x, y, z;
} ShortQuadVec;

INLINE ShortQuadVec quad_shorten(QuadVec a) {
    return (ShortQuadVec){quad_narrow(a.x), quad_narrow(a.y), quad_narrow(a.z)};
}

INLINE QuadVec quad_lengthen(ShortQuadVec a) {
    return (QuadVec){quad_widen(a.x), quad_widen(a.y), quad_widen(a.z)};
}
