// Species and reactions as they are written, whatever the file. `place` is for messages.
#pragma once

#include "base/error.h"
#include "gas/mixture.h"

enum { MAX_ELEMENTS = 8 };

#define USUAL_LIMITING_SECTION 3e-21 // of Park, m2

// What a molecule is made of.
typedef struct {
    int count;
    char elements[MAX_ELEMENTS][MAX_SPECIES_NAME];
    int atoms[MAX_ELEMENTS];
} Atoms;

// A mixture that is being read.
typedef struct {
    Mixture *mixture;
    Atoms molecules[MAX_SPECIES];
    bool has_formation[MAX_SPECIES];
} Recipe;

// NO_SPECIES if the mixture lacks it.
int species_index(const Mixture *mixture, const char *name);

bool is_species_name(const char *name);

// From a formula such as CO2. Any other name is an element of its own.
Atoms molecule_of(const char *formula);

// Gives the pairs that have no data of their own the mean of their species', and each atom its
// molecule.
void recipe_pair_up(Recipe *recipe);

// The names on the two sides of "N2 + M -> N + N + M", or of "N2 + M -> 2N + M".
enum { MAX_TERMS = 3 };
typedef struct {
    int counts[2];
    char names[2][MAX_TERMS][MAX_SPECIES_NAME];
} Equation;

bool equation_parse(const char *text, const char *place, Equation *equation, Error *error);

// Sets the species of `reaction` from an equation of the mixture's own species. It must be a
// dissociation, an exchange or a recombination, and must balance.
bool reaction_arrange(const Recipe *recipe, const Equation *equation, const char *place,
                      GasReaction *reaction, Error *error);

// Adds it, unless the mixture's rule of reactions cannot use it or has it already.
bool recipe_add_reaction(Recipe *recipe, GasReaction reaction, const char *place, Error *error);

// Tables round their masses. This makes each reacting molecule exactly as heavy as its atoms.
void recipe_balance_masses(Recipe *recipe);
