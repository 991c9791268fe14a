// The commands. Those with a solver get it set up at step 0.
#pragma once

#include "app/arguments.h"
#include "case/case.h"
#include "insitu/crew.h"
#include "solver/solver.h"

// These four are collective. `started` is the time at which the program did.
bool command_run(const Arguments *arguments, Case *c, Solver *solver, Crew *crew, double started,
                 Error *error);
bool command_check(const Case *c, const Solver *solver, Error *error);
bool command_sweep(const Arguments *arguments, Team team, double started, Error *error);
bool command_mesh(const Arguments *arguments, Team team, Error *error);

bool command_new(const Arguments *arguments, Error *error);
