// A gas state as a case file gives it, whose values may be formulas in x, y and z.
#pragma once

#include "case/document.h"
#include "kinetic/gas.h"

typedef struct StateFormula StateFormula;

// `state` has been validated, and outlives the result. `length` is that of the Knudsen number.
// Returns null on failure.
StateFormula *state_compile(const Entry *state, const Gas *gas, double length, Error *error);
void state_release(StateFormula *formula);

bool state_evaluate(StateFormula *formula, Vec3 position, Primitive *state, Error *error);
