#pragma once

#include "case/case.h"
#include "output/summary.h"

// The closing lines of a run: the loads, what the user should know about them, and where the files
// are. Collective.
void print_results(const Case *c, const Solver *solver, const RunRecord *run, const char *folder);
