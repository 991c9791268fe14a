// How often and how far the gas leaps. Leaps multiply the noise of slow modes, and may keep a flow
// from settling. So they fade as a run goes on, and at once if they do not shrink.
#pragma once

#include "solver/problem.h"

// The steps from one leap to the next.
int64_t cycle_length(const Problem *problem);

// How many cycles' worth of steps a leap stands for, in a cell that changes by the fraction
// `change` in a cycle, and of which particles hold the fraction `ratio`.
double leap_length(const Problem *problem, double change, double ratio, double particles);

// The fraction of a leap that is taken where the gas is noisy.
double fading_strength(const Problem *problem);

// Takes note of a leap, given the mean of its relative changes beyond the noise.
void judge_leap(Cycle *cycle, double excess);

// Whether leaps have faded to nothing.
bool has_backed_off(const Problem *problem);
