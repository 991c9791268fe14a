// Looks for reasons to doubt an answer; docs/warnings.md lists them. All functions are collective,
// add to `warnings`, and find the same on any number of ranks.
#pragma once

#include "case/case.h"

// What the case and its mesh show, and holds for the whole run.
void audit_case(const Case *c, const Solver *solver, Warnings *warnings);

// What the free stream foretells of the flow, before there is one.
void audit_forecast(const Solver *solver, Warnings *warnings);

// What the mean flow shows.
void audit_flow(const Solver *solver, Warnings *warnings);

// What is left open when the run ends.
void audit_ending(const Case *c, const Solver *solver, Warnings *warnings);
