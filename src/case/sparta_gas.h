// SPARTA's files of species, of VSS parameters, of vibrational modes and of TCE reactions.
#pragma once

#include "case/chemistry.h"
#include "case/document.h"

// `files` is the section `gas.sparta`, with absolute paths, and `names` is `gas.species`. What the
// files say replaces what the recipe has. The rest, such as the energy of formation, stays.
bool sparta_read_species(const Entry *files, const Entry *names, Recipe *recipe, Error *error);

// Adds the reactions whose species the mixture has. Their heats give the energies of formation that
// are not known.
bool sparta_read_reactions(const Entry *files, Recipe *recipe, Error *error);
