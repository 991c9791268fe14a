// Values that several sections take.
#pragma once

#include "case/case.h"
#include "case/keys.h"

// Makes a path absolute, so that the resolved case runs from anywhere, and refuses it if there is
// no such file.
bool read_path(Entry *entry, const char *folder, Error *error);

// A state without formulas.
bool read_state(const Case *c, const Entry *entry, Primitive *state, Makeup *makeup, Error *error);
Vec3 read_vector(const Entry *entry);
