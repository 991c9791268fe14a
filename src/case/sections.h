// The parts of case_load() that have files of their own.
#pragma once

#include "case/values.h"

// mesh_section.c: before the keys are validated; after that; and once the time is read.
void prefer_local_steps(Entry *document);
bool read_mesh(Case *c, const char *folder, Error *error);
bool read_adaptation(Case *c, Error *error);

bool read_gas(Case *c, const char *folder, Error *error);

// Makes this mixture the case's usual one: that of the solver's `gas`, and of states that name
// none.
void take_as_usual(Case *c, const double *fractions, double temperature);

bool read_boundaries(Case *c, Error *error);
bool read_insitu(Case *c, const char *folder, const char *shipped, Error *error);

// Probes, triggers and the steering log.
bool read_watchers(Case *c, const char *folder, Error *error);

// flow.c: the reference and the free stream; and, once the boundaries are read, the starting state.
bool read_stream(Case *c, Error *error);
bool read_initial(Case *c, const char *folder, Error *error);

// vessels.c: refuses reservoirs, inlets and outlets that cannot work together.
bool check_vessels(const Case *c, Error *error);

// K: that of the free stream, or of the first reservoir or inlet, or of the first boundary that
// gives one, or of the starting state; or 0.
double usual_temperature(const Case *c);

// Refuses a wall's formula that has no valid value on some face. Collective.
bool check_wall_formulas(const Problem *problem, Error *error);
