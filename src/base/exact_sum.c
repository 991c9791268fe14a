#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

static const int64_t base = INT64_C(1) << 32;

void exact_sum_add(ExactSum *sum, double term) {
    uint64_t bits;
    memcpy(&bits, &term, sizeof bits);
    unsigned exponent = (unsigned)(bits >> 52) & 0x7ffU;
    uint64_t mantissa = bits & ((UINT64_C(1) << 52) - 1);
    if (exponent) {
        mantissa |= UINT64_C(1) << 52;
        exponent--;
    }
    // Now |term| = mantissa 2^(exponent - 1074).
    int64_t sign = term < 0 ? -1 : 1;
    int64_t *digit = &sum->digits[exponent / 32];
    uint64_t upper = mantissa >> (32 - exponent % 32);
    digit[0] += sign * (int64_t)(uint32_t)(mantissa << exponent % 32);
    digit[1] += sign * (int64_t)(uint32_t)upper;
    digit[2] += sign * (int64_t)(upper >> 32);
}

double exact_sum_value(const ExactSum *sum) {
    // Carrying to digits in [-base/2, base/2) makes them unique, and keeps them from cancelling.
    double value = 0;
    int64_t carry = 0;
    for (int d = 0; d < EXACT_SUM_DIGITS; d++) {
        int64_t total = sum->digits[d] + carry;
        int64_t digit = ((total + base / 2) & (base - 1)) - base / 2;
        carry = (total - digit) / base;
        if (digit)
            value += ldexp((double)digit, 32 * d - 1074);
    }
    return value;
}
