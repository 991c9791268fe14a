#include "case/chemistry.h"

#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// The part by which the masses of a reaction's two sides may differ as they are written.
static const double mass_rounding = 0.01;

int species_index(const Mixture *mixture, const char *name) {
    for (int s = 0; s < mixture->count; s++)
        if (strcmp(mixture->species[s].name, name) == 0)
            return s;
    return NO_SPECIES;
}

bool is_species_name(const char *name) {
    size_t length = strlen(name);
    for (size_t i = 0; i < length; i++)
        if (!isalnum((unsigned char)name[i]) && name[i] != '_')
            return false;
    return length < MAX_SPECIES_NAME && isalpha((unsigned char)name[0]) && strcmp(name, "M") != 0;
}

static int atoms_of(const Atoms *molecule, const char *element) {
    int sum = 0;
    for (int i = 0; i < molecule->count; i++)
        sum += strcmp(molecule->elements[i], element) == 0 ? molecule->atoms[i] : 0;
    return sum;
}

Atoms molecule_of(const char *formula) {
    Atoms molecule = {0};
    const char *at = formula;
    while (isupper((unsigned char)*at) && molecule.count < MAX_ELEMENTS) {
        size_t letters = islower((unsigned char)at[1]) ? 2 : 1;
        memcpy(molecule.elements[molecule.count], at, letters);
        int atoms = 0;
        for (at += letters; isdigit((unsigned char)*at) && atoms < 1000; at++)
            atoms = 10 * atoms + (*at - '0');
        molecule.atoms[molecule.count++] = atoms ? atoms : 1;
    }
    if (*at) {
        molecule = (Atoms){.count = 1, .atoms = {1}};
        snprintf(molecule.elements[0], MAX_SPECIES_NAME, "%s", formula);
    }
    return molecule;
}

void recipe_pair_up(Recipe *recipe) {
    Mixture *mixture = recipe->mixture;
    for (int i = 0; i < mixture->count; i++) {
        const Atoms *atom = &recipe->molecules[i];
        mixture->species[i].recombined = NO_SPECIES;
        for (int j = mixture->count; j-- > 0;) {
            const Encounter *a = &mixture->encounters[i][i], *b = &mixture->encounters[j][j];
            Encounter *pair = &mixture->encounters[i][j];
            if (pair->diameter == 0)
                *pair = (Encounter){(a->diameter + b->diameter) / 2,
                                    (a->omega + b->omega) / 2,
                                    (a->temperature + b->temperature) / 2,
                                    (a->alpha + b->alpha) / 2,
                                    pair->millikan_a,
                                    pair->millikan_b};
            const Atoms *other = &recipe->molecules[j];
            if (atom->count == 1 && atom->atoms[0] == 1 && other->count == 1 &&
                atoms_of(other, atom->elements[0]) == 2)
                mixture->species[i].recombined = j;
        }
    }
}

// A plus sign parts two names unless it ends one, as that of an ion does.
static size_t name_length(const char *at, const char *end) {
    size_t length = 0;
    while (at + length < end && !isspace((unsigned char)at[length]) && at[length] != '+')
        length++;
    const char *after = at + length;
    if (after == end || *after != '+')
        return length;
    do
        after++;
    while (after < end && isspace((unsigned char)*after));
    return after == end || *after == '+' ? length + 1 : length;
}

static const char *skip_spaces(const char *at, const char *end) {
    while (at < end && isspace((unsigned char)*at))
        at++;
    return at;
}

static bool parse_side(const char *at, const char *end, int side, Equation *equation) {
    for (;; at++) {
        at = skip_spaces(at, end);
        int times = at < end && *at >= '1' && *at <= '9' ? *at++ - '0' : 1;
        at = skip_spaces(at, end);
        size_t length = name_length(at, end);
        if (length == 0 || length >= MAX_SPECIES_NAME || equation->counts[side] + times > MAX_TERMS)
            return false;
        while (times-- > 0)
            memcpy(equation->names[side][equation->counts[side]++], at, length);
        at = skip_spaces(at + length, end);
        if (at == end || *at != '+')
            return at == end;
    }
}

bool equation_parse(const char *text, const char *place, Equation *equation, Error *error) {
    static const char *const arrows[] = {"-->", "<=>", "<->", "->", "=>", "=", "\u2192"};
    *equation = (Equation){0};
    for (size_t i = 0; i < LENGTH(arrows); i++) {
        const char *arrow = strstr(text, arrows[i]);
        if (arrow && parse_side(text, arrow, 0, equation) &&
            parse_side(arrow + strlen(arrows[i]), text + strlen(text), 1, equation))
            return true;
        if (arrow)
            break;
    }
    return refuse(error,
                  "%s: '%.80s' is not a reaction; write up to three species a side, as in "
                  "N2 + O --> NO + N",
                  place, text);
}

static bool check_balance(const Recipe *recipe, int sides[2][MAX_TERMS], const int counts[2],
                          const char *place, Error *error) {
    double masses[2] = {0, 0};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < counts[side]; i++) {
            const Atoms *molecule = &recipe->molecules[sides[side][i]];
            masses[side] += BOLTZMANN / recipe->mixture->species[sides[side][i]].gas_constant;
            for (int e = 0; e < molecule->count; e++) {
                int atoms[2] = {0, 0};
                for (int other = 0; other < 2; other++)
                    for (int j = 0; j < counts[other]; j++)
                        atoms[other] +=
                            atoms_of(&recipe->molecules[sides[other][j]], molecule->elements[e]);
                if (atoms[0] != atoms[1])
                    return refuse(error,
                                  "%s: the reaction does not balance: %d of %s go in and %d come "
                                  "out; correct its species",
                                  place, atoms[0], molecule->elements[e], atoms[1]);
            }
        }
    return fabs(masses[1] / masses[0] - 1) <= mass_rounding ||
           refuse(error,
                  "%s: the reaction does not balance: %.5g kg go in and %.5g kg come out; correct "
                  "the masses of its species",
                  place, masses[0], masses[1]);
}

// Removes a species that is on both sides, and returns it.
static int take_partner(int sides[2][MAX_TERMS], int counts[2]) {
    for (int i = counts[0]; i-- > 0;)
        for (int j = counts[1]; j-- > 0;)
            if (sides[0][i] == sides[1][j]) {
                int partner = sides[0][i];
                sides[0][i] = sides[0][--counts[0]];
                sides[1][j] = sides[1][--counts[1]];
                return partner;
            }
    return NO_SPECIES;
}

bool reaction_arrange(const Recipe *recipe, const Equation *equation, const char *place,
                      GasReaction *reaction, Error *error) {
    int sides[2][MAX_TERMS] = {{0}}, counts[2] = {equation->counts[0], equation->counts[1]};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < counts[side]; i++)
            sides[side][i] = species_index(recipe->mixture, equation->names[side][i]);
    if (!check_balance(recipe, sides, counts, place, error))
        return false;
    reaction->partner = take_partner(sides, counts);
    if (reaction->partner == NO_SPECIES ? counts[0] != 2 || counts[1] != 2
                                        : counts[0] * counts[1] != 2)
        return refuse(error,
                      "%s: this kind of reaction is not known; write AB + M --> A + B + M, its "
                      "reverse, or A + B --> C + D",
                      place);
    for (int i = 0; i < 2; i++) {
        reaction->reactants[i] = i < counts[0] ? sides[0][i] : NO_SPECIES;
        reaction->products[i] = i < counts[1] ? sides[1][i] : NO_SPECIES;
    }
    return true;
}

static bool same_species(const int a[2], const int b[2]) {
    return (a[0] == b[0] && a[1] == b[1]) || (a[0] == b[1] && a[1] == b[0]);
}

bool recipe_add_reaction(Recipe *recipe, GasReaction reaction, const char *place, Error *error) {
    Mixture *mixture = recipe->mixture;
    bool is_park = mixture->reactions == REACTIONS_PARK;
    for (int i = 0; i < mixture->reaction_count; i++) {
        const GasReaction *r = &mixture->reaction_list[i];
        if (r->partner != reaction.partner)
            continue;
        if (same_species(r->reactants, reaction.reactants) &&
            same_species(r->products, reaction.products))
            return refuse(error, "%s: this reaction is given twice; remove one of the two", place);
        if (is_park && same_species(r->reactants, reaction.products) &&
            same_species(r->products, reaction.reactants))
            return refuse(error, "%s: its reverse is given, and runs both ways; remove one of them",
                          place);
    }
    if (!is_park && reaction.products[1] != NO_SPECIES &&
        reaction.internal_dof + reaction.exponent + 1.5 <= 0)
        return refuse(error,
                      "%s: no probability gives the exponent %g with %g internal degrees of "
                      "freedom; their sum must be above -1.5",
                      place, reaction.exponent, reaction.internal_dof);
    for (int i = 0; i < 4 && is_park; i++) {
        int s = i < 2 ? reaction.reactants[i] : reaction.products[i - 2];
        if (s != NO_SPECIES && mixture->species[s].rotational_dof > 0 &&
            mixture->species[s].rotational_temperature == 0)
            return refuse(error,
                          "%s: its equilibrium needs the rotational_temperature of %s; add that "
                          "to the species",
                          place, mixture->species[s].name);
    }
    if (mixture->reaction_count == MAX_REACTIONS)
        return refuse(error, "%s: over %d reactions, counting each third body; use fewer species",
                      place, MAX_REACTIONS);
    mixture->reaction_list[mixture->reaction_count++] = reaction;
    return true;
}

// Kaczmarz's projections, which change the masses least.
void recipe_balance_masses(Recipe *recipe) {
    Mixture *mixture = recipe->mixture;
    double masses[MAX_SPECIES + 1] = {0};
    for (int s = 0; s < mixture->count; s++)
        masses[s] = 1 / mixture->species[s].gas_constant;
    double worst = 1;
    for (int sweep = 0; sweep < 10000 && worst > 3e-16; sweep++) {
        worst = 0;
        for (int i = 0; i < mixture->reaction_count; i++) {
            const GasReaction *r = &mixture->reaction_list[i];
            double made[MAX_SPECIES + 1] = {0}, excess = 0, norm = 0, scale = 0;
            for (int k = 0; k < 2; k++) {
                made[r->products[k]]++;
                made[r->reactants[k]]--;
            }
            for (int s = 0; s < mixture->count; s++) {
                excess += made[s] * masses[s];
                norm += made[s] * made[s];
                scale += fabs(made[s]) * masses[s];
            }
            worst = fmax(worst, fabs(excess) / scale);
            for (int s = 0; s < mixture->count; s++)
                masses[s] -= made[s] * excess / norm;
        }
    }
    for (int s = 0; s < mixture->count; s++) {
        Species *species = &mixture->species[s];
        species->formation /= masses[s] * species->gas_constant; // the same for a molecule
        species->gas_constant = 1 / masses[s];
    }
}
