// Elementary functions over arrays, through glibc's libmvec or SLEEF.
// `count` is a multiple of LANES: with no scalar tail, a value's result does not depend on its
// place in the array, and so not on the partition. Input and output must not overlap.
#pragma once

#include <stddef.h>

enum { LANES = 16 };

static inline size_t whole_lanes(size_t count) {
    return (count + LANES - 1) / LANES * LANES;
}

void vector_exp(size_t count, const double *restrict x, double *restrict result);
void vector_erfc(size_t count, const double *restrict x, double *restrict result);
void vector_pow(size_t count, const double *restrict x, double exponent, double *restrict result);
void vector_logf(size_t count, const float *restrict x, float *restrict result);
void vector_sinf(size_t count, const float *restrict x, float *restrict result);
