// The parts of case_load() that have files of their own.
#pragma once

#include "case/case.h"
#include "case/keys.h"

bool read_gas(Case *c, Error *error);
bool read_boundaries(Case *c, Error *error);

// A state without formulas.
bool read_state(const Case *c, const Entry *entry, Primitive *state, Error *error);
Vec3 read_vector(const Entry *entry);
