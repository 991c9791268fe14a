// The parts of case_load() that have files of their own.
#pragma once

#include "case/case.h"
#include "case/keys.h"

bool read_gas(Case *c, Error *error);
bool read_boundaries(Case *c, Error *error);
bool read_insitu(Case *c, const char *folder, const char *shipped, Error *error);

// Probes, triggers and the steering log.
bool read_watchers(Case *c, const char *folder, Error *error);

// Makes a path absolute, so that the resolved case runs from anywhere, and refuses it if there is
// no such file.
bool read_path(Entry *entry, const char *folder, Error *error);

// A state without formulas.
bool read_state(const Case *c, const Entry *entry, Primitive *state, Error *error);
Vec3 read_vector(const Entry *entry);
