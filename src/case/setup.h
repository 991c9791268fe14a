// From a case to a solver at step 0.
#pragma once

#include "case/case.h"
#include "solver/solver.h"

// Collective. The case outlives the solver, which is to be released whether or not this succeeds.
bool case_setup(const Case *c, Team team, Solver *solver, Error *error);
