// A gas state as a case file gives it, whose values may be formulas in x, y and z.
#pragma once

#include "case/makeup.h"

typedef struct StateFormula StateFormula;

// `state` has been validated, and outlives the result. Of the options, the gas and the reference
// are read. A mixture has `usual_moles` unless the state says otherwise. Returns null on failure.
StateFormula *state_compile(const Entry *state, const SolverOptions *options,
                            const double *usual_moles, Error *error);
void state_release(StateFormula *formula);

// The density may be 0, where the table of keys allows it. Only a real gas gets a makeup.
bool state_evaluate(StateFormula *formula, Vec3 position, Primitive *state, Makeup *makeup,
                    Error *error);
