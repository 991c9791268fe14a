// The commands. Each is collective, and gets a solver that is set up at step 0.
#pragma once

#include "app/arguments.h"
#include "case/case.h"
#include "solver/solver.h"

// `started` is the time at which the program did.
bool command_run(const Arguments *arguments, const Case *c, Solver *solver, double started,
                 Error *error);
void command_check(const Case *c, const Solver *solver);
