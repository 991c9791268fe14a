// The parts of case_load() that have files of their own.
#pragma once

#include "case/values.h"

bool read_gas(Case *c, Error *error);
bool read_boundaries(Case *c, Error *error);
bool read_insitu(Case *c, const char *folder, const char *shipped, Error *error);

// Probes, triggers and the steering log.
bool read_watchers(Case *c, const char *folder, Error *error);
