#include "base/vector_math.h"

#include <math.h>

// glibc announces its vector functions only under -ffast-math, which would let the compiler
// reorder our sums.
#ifdef AUGKWP_HAVE_LIBMVEC
#pragma omp declare simd notinbranch
double exp(double);
#pragma omp declare simd notinbranch
double erfc(double);
#pragma omp declare simd notinbranch
double pow(double, double);
#pragma omp declare simd notinbranch
float logf(float);
#pragma omp declare simd notinbranch
float sinf(float);
#endif

#ifdef AUGKWP_HAVE_SLEEF
#include <sleef.h>
#include <string.h>

#if defined __AVX512F__
#define DOUBLES(name, ulps) Sleef_##name##d8_##ulps
#define FLOATS(name, ulps) Sleef_##name##f16_##ulps
enum { BYTES = 64 };
#elif defined __AVX__
#define DOUBLES(name, ulps) Sleef_##name##d4_##ulps
#define FLOATS(name, ulps) Sleef_##name##f8_##ulps
enum { BYTES = 32 };
#else
#define DOUBLES(name, ulps) Sleef_##name##d2_##ulps
#define FLOATS(name, ulps) Sleef_##name##f4_##ulps
enum { BYTES = 16 };
#endif

// Applies to x either `scalar`, an expression of x[i], or `vector`, one of the vector v.
#define MAP(type, scalar, vector)                                                                  \
    for (size_t i = 0; i < count; i += BYTES / sizeof(type)) {                                     \
        type v __attribute__((vector_size(BYTES)));                                                \
        memcpy(&v, x + i, BYTES);                                                                  \
        v = (vector);                                                                              \
        memcpy(result + i, &v, BYTES);                                                             \
    }
#else
#define MAP(type, scalar, vector)                                                                  \
    for (size_t block = 0; block < count; block += LANES) {                                        \
        _Pragma("omp simd") for (int lane = 0; lane < LANES; lane++) {                             \
            size_t i = block + (size_t)lane;                                                       \
            result[i] = (scalar);                                                                  \
        }                                                                                          \
    }
#endif

void vector_exp(size_t count, const double *restrict x, double *restrict result) {
    MAP(double, exp(x[i]), DOUBLES(exp, u10)(v))
}

void vector_erfc(size_t count, const double *restrict x, double *restrict result) {
    MAP(double, erfc(x[i]), DOUBLES(erfc, u15)(v))
}

void vector_pow(size_t count, const double *restrict x, double exponent, double *restrict result) {
    MAP(double, pow(x[i], exponent), DOUBLES(pow, u10)(v, (__typeof__(v)){0} + exponent))
}

void vector_logf(size_t count, const float *restrict x, float *restrict result) {
    MAP(float, logf(x[i]), FLOATS(log, u35)(v))
}

void vector_sinf(size_t count, const float *restrict x, float *restrict result) {
    MAP(float, sinf(x[i]), FLOATS(sin, u35)(v))
}
