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

#define FOR_EACH_LANE(statement)                                                                   \
    for (size_t block = 0; block < count; block += LANES) {                                        \
        _Pragma("omp simd") for (int lane = 0; lane < LANES; lane++) {                             \
            size_t i = block + (size_t)lane;                                                       \
            statement;                                                                             \
        }                                                                                          \
    }

void vector_exp(size_t count, const double *restrict x, double *restrict result) {
    FOR_EACH_LANE(result[i] = exp(x[i]))
}

void vector_erfc(size_t count, const double *restrict x, double *restrict result) {
    FOR_EACH_LANE(result[i] = erfc(x[i]))
}

void vector_pow(size_t count, const double *restrict x, double exponent, double *restrict result) {
    FOR_EACH_LANE(result[i] = pow(x[i], exponent))
}

void vector_logf(size_t count, const float *restrict x, float *restrict result) {
    FOR_EACH_LANE(result[i] = logf(x[i]))
}

void vector_sinf(size_t count, const float *restrict x, float *restrict result) {
    FOR_EACH_LANE(result[i] = sinf(x[i]))
}
