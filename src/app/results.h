#pragma once

#include "output/summary.h"

// The closing lines of a run: the loads, what the user should know about them, and where the files
// are. Collective.
void print_results(const Case *c, const Solver *solver, const RunRecord *run, const char *folder);

// Only the line of each wall and vessel. Collective.
void print_loads(const Course *course, const Solver *solver);
