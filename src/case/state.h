// A gas state as a case file gives it, whose values may be formulas in x, y and z.
#pragma once

#include "case/document.h"
#include "solver/solver.h"

typedef struct StateFormula StateFormula;

// `state` has been validated, and outlives the result. Of the options, the gas and the reference
// are read. Returns null on failure.
StateFormula *state_compile(const Entry *state, const SolverOptions *options, Error *error);
void state_release(StateFormula *formula);

// The density may be 0, where the table of keys allows it.
bool state_evaluate(StateFormula *formula, Vec3 position, Primitive *state, Error *error);
