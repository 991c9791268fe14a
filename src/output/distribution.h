// The velocity distribution of one cell, summed over time. Local.
#pragma once

#include "solver/solver.h"

enum { VELOCITY_BINS = 200 };

// Sums of densities, in kg/m3 for each bin of each velocity component.
typedef struct {
    GlobalIndex cell;
    int64_t since, samples; // `since` is the step at which the run's averages began
    Conserved conserved;
    double particles[3][VELOCITY_BINS], wave[3][VELOCITY_BINS];
} Distribution;

// Of an owned cell, now.
Distribution distribution_sample(const Solver *solver, LocalIndex index);

// Starts the sum afresh if the run's averages have.
void distribution_add(Distribution *sum, const Distribution *sample);

// One bin of each velocity component, in s/m. The Maxwellian is that of the mean state.
typedef struct {
    double velocity;
    double particles[3], wave[3], maxwellian[3];
} VelocityBin;

VelocityBin distribution_bin(const Distribution *sum, const Solver *solver, int bin);

// Takes ownership of `path`.
bool distribution_write(const Distribution *sum, const Solver *solver, char *path, Error *error);
