#include "base/statistics.h"

#include "base/memory.h"
#include "base/vec3.h"

double series_mean(const double *series, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += series[i];
    return sum / (double)count;
}

double series_drift(const double *series, size_t count, double deviations, double allowed) {
    // Second differences measure the noise without the drift.
    double squares = 0;
    for (size_t i = 2; i < count; i++)
        squares += square(series[i] - 2 * series[i - 1] + series[i - 2]);
    size_t half = count / 2;
    double noise = sqrt(squares / (6 * (double)(count - 2)) * 2 / (double)half);
    double change = series_mean(series + count - half, half) - series_mean(series, half);
    return fabs(change) > greater(allowed, deviations * noise) ? change : 0;
}

double series_trend(const double *series, size_t count, double deviations, double *error) {
    double n = (double)count, middle = (n - 1) / 2, spread = n * (n * n - 1) / 12, slope = 0;
    for (size_t i = 0; i < count; i++)
        slope += ((double)i - middle) * series[i] / spread;
    double *residuals = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        residuals[i] = series[i] - slope * ((double)i - middle);
    *error = standard_error(residuals, count);
    free(residuals);
    return greater(fabs(slope) - deviations * *error * sqrt(12 / (square(n) - 1)), 0);
}

double standard_error(const double *batches, size_t count) {
    if (count < 2)
        return NAN;
    double n = (double)count, mean = series_mean(batches, count), squares = 0, products = 0;
    for (size_t i = 0; i < count; i++) {
        squares += square(batches[i] - mean);
        products += i > 0 ? (batches[i] - mean) * (batches[i - 1] - mean) : 0;
    }
    if (squares == 0)
        return 0;
    // The sample correlation reads low by (1 + 3 r)/n (Kendall 1954). As in a first-order
    // autoregression, the batches are then worth this many independent ones, and are judged as
    // Student would judge those.
    double r = products / squares;
    r = clamp(r + (1 + 3 * r) / n, 0, 0.9);
    double independent = greater(n * (1 - r) / (1 + r), 2);
    return sqrt(squares / (n * (independent - 1)) * (1 + 2.4 / independent - 2.4 / n));
}

double series_remove(double *series, const double *control, size_t count) {
    double mean = series_mean(control, count), own = series_mean(series, count), squares = 0,
           products = 0;
    for (size_t i = 0; i < count; i++) {
        squares += square(control[i] - mean);
        products += (control[i] - mean) * (series[i] - own);
    }
    double factor = squares > 0 ? products / squares : 0;
    for (size_t i = 0; i < count; i++)
        series[i] -= factor * (control[i] - mean);
    return factor;
}

double storage_error(const double *gains, size_t count) {
    enum { PARTS = 4 };
    if (count < PARTS)
        return NAN;
    double mean = series_mean(gains, count), squares = 0;
    for (size_t k = 0; k < PARTS; k++) {
        size_t first = k * count / PARTS, end = (k + 1) * count / PARTS;
        squares += square(series_mean(gains + first, end - first) - mean);
    }
    return sqrt(squares / (PARTS * (PARTS - 1)));
}
