// Statistics of series that are correlated in time.
#pragma once

#include <stdbool.h>
#include <stddef.h>

double series_mean(const double *series, size_t count);

// The mean of the second half less that of the first; 0 if they differ by no more than `allowed`,
// or than `deviations` times the noise.
double series_drift(const double *series, size_t count, double deviations, double allowed);

// The size of the least-squares slope, per entry, less this many `deviations` of its noise; at
// least 0. The noise is that about the line, with its correlation.
// `error` gets the standard error of the noise about that line.
double series_trend(const double *series, size_t count, double deviations, double *error);

// The standard error of the mean of consecutive batch means, widened for the correlation that is
// left between neighbours. NaN for fewer than two.
double standard_error(const double *batches, size_t count);

// Takes from a series the part that follows `control` about its mean, and returns the factor.
double series_remove(double *series, const double *control, size_t count);

// The standard error of the mean of what a store gains. Its gains undo each other, so short batches
// would overstate it, and four long ones are taken. NaN for fewer than four.
double storage_error(const double *gains, size_t count);
