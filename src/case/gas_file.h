// Our own files of species and reactions, as in data/gases.
#pragma once

#include "case/chemistry.h"
#include "case/document.h"

// The validated file, or null. `shipped` is the file of shipped species, or null if this is it.
Entry *gas_file_read(const char *path, const Entry *shipped, Error *error);

// The definition of a species in `file`, which may be null, or else in `shipped`; or null.
const Entry *gas_file_find(const Entry *file, const Entry *shipped, const char *name);

// Refuses a name that has no definition.
bool refuse_species(const Entry *entry, const char *name, const Entry *file, const Entry *shipped,
                    Error *error);

// Fills in species s from its definition. All the species must have their names.
void gas_file_species(const Entry *definition, int s, Recipe *recipe);

// Adds those reactions of the section `park` or `tce` whose species the mixture has.
bool gas_file_reactions(const Entry *section, Recipe *recipe, Error *error);
