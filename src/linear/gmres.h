// Saad and Schultz's GMRES, preconditioned from the left by the multigrid cycle. It so makes least
// the cycle's estimate of the error, which has the units of the unknowns. Collective.
#pragma once

#include "linear/multigrid.h"

enum { MOST_ITERATIONS = 30 };

// Replaces the owned part of `b` by A^-1 b, after so many iterations or once its relative error is
// within `tolerance`. Returns that error; if it is not finite, b is all zeros.
double gmres_solve(Multigrid *multigrid, Unknowns *b, int iterations, double tolerance);
