// The rates 1/(Z tau_c) of rotation and vibration, from a table in the temperature. A species sums
// its rates over its partners. The mixture weighs its species by their energy at that temperature.
#pragma once

#include "gas/tables.h"

#include <stdint.h>
#include <string.h>

// Each octave of the temperature, from 1 K on, has 2^ROW_BITS even rows: the leading bits of a
// double are its row.
enum { ROW_BITS = 6, ROW_OCTAVES = 18, FRACTION_BITS = 52 - ROW_BITS };

void relaxation_prepare(const Mixture *mixture, GasTables *tables);

typedef struct {
    double rotation, vibration; // 1/s
    double vibration_scale;     // about e_v(T), J/kg
} Relaxation;

// `amount` is the sum of `amounts`.
static inline Relaxation relaxation_at(const GasTables *tables, const double *amounts,
                                       double amount, double density, double temperature) {
    double inside = clamp(temperature, 1, (1 << ROW_OCTAVES) - 1);
    uint64_t bits;
    memcpy(&bits, &inside, sizeof bits);
    size_t row = (bits >> FRACTION_BITS) - (1023 << ROW_BITS);
    double part = (double)(int64_t)(bits & ((UINT64_C(1) << FRACTION_BITS) - 1)) /
                  (double)(UINT64_C(1) << FRACTION_BITS);
    int count = tables->relaxing_count;
    const RelaxationTerms *terms = tables->relaxation + row * (size_t)count;
    RelaxationTerms low = {0, 0, 0, 0}, high = low;
    for (int p = 0; p < count; p++) {
        double weight = amounts[tables->relaxing[p][0]] * amounts[tables->relaxing[p][1]];
        low += weight * terms[p];
        high += weight * terms[count + p];
    }
    RelaxationTerms sum = low + part * (high - low);
    double pressure = density * amount; // over T
    return (Relaxation){pressure * sum[0] / (sum[2] + 1e-200),
                        pressure * sum[1] / (sum[3] + 1e-200), sum[3] / amount};
}
