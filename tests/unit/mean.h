// A sample mean that is held to its own noise.
#pragma once

#include "check.h"

typedef struct {
    double count, sum, squares;
} Mean;

static inline void mean_add(Mean *mean, double value) {
    mean->count++;
    mean->sum += value;
    mean->squares += value * value;
}

static inline double mean_error(const Mean *mean) {
    return sqrt((mean->squares - mean->sum * mean->sum / mean->count) /
                (mean->count * (mean->count - 1)));
}

// Five standard errors: a sound sampler fails once in two million.
#define assert_mean(mean, expected)                                                                \
    assert_close((mean).sum / (mean).count, expected, 5 * mean_error(&(mean)))
