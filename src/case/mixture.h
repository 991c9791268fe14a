// The `gas` section of a case whose gas has species.
#pragma once

#include "case/document.h"
#include "gas/mixture.h"

// True for `preset: air5`, `species`, `file` and `sparta`.
bool names_mixture(const Entry *gas);

// Refuses the keys of a mixture in a section that names none.
bool lacks_mixture_keys(const Entry *gas, Error *error);

// Reads the validated section, makes its paths absolute and fills in its defaults. `usual_moles`
// has MAX_SPECIES places, for the mole fractions of the preset or the file: 1 for a lone species,
// and all 0 if there are none. mixture_release() frees the result, and does no harm after a
// failure.
bool read_mixture(Entry *gas, const char *folder, Mixture *mixture, double *usual_moles,
                  Error *error);
