// Statistics of series that are correlated in time.
#pragma once

#include <stdbool.h>
#include <stddef.h>

double series_mean(const double *series, size_t count);

// True if the means of the two halves differ by over `allowed`, and by over `deviations` times the
// noise.
bool series_drifts(const double *series, size_t count, double deviations, double allowed);

// The standard error of the mean of consecutive batch means, widened for the correlation that is
// left between neighbours. NaN for fewer than two.
double standard_error(const double *batches, size_t count);
