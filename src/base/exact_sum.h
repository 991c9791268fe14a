// A sum of doubles without rounding, and so independent of the order of its terms. Sums from
// several ranks combine by adding their digits as integers.
#pragma once

#include <stdint.h>

enum { EXACT_SUM_DIGITS = 67 };

// Base 2^32 digits that span every double; all zeros is zero. Holds 2^30 finite terms.
typedef struct {
    int64_t digits[EXACT_SUM_DIGITS];
} ExactSum;

void exact_sum_add(ExactSum *sum, double term);
double exact_sum_value(const ExactSum *sum);
