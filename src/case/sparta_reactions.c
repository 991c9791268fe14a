// SPARTA's file of TCE reactions: a line with the equation, then one with its kind and numbers.
#include "case/sparta_gas.h"
#include "case/word_table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

// K. Such files have heats that disagree among themselves by some thousands.
static const double heat_tolerance = 1e4;

// Of the recombinations of a pair, a third body takes the one that names it most nearly.
typedef enum { NAMES_SPECIES, NAMES_KIND, NAMES_NONE, NAMINGS } Naming;

typedef struct {
    Recipe *recipe;
    WordTable species;
    double heats[MAX_REACTIONS]; // that each takes, K
    const char *places[MAX_REACTIONS];
} Reading;

static bool read_numbers(const WordLine *line, GasReaction *reaction, double *heat, Error *error) {
    enum { DOF, ACTIVATION, FACTOR, EXPONENT, RELEASE };
    static const WordColumn columns[] = {{"number of internal degrees of freedom", 0, 10},
                                         {"activation energy", 0, 1e-17},
                                         {"factor", 0, 1e3},
                                         {"exponent", -10, 10},
                                         {"energy of the reaction", -1e-17, 1e-17}};
    double v[LENGTH(columns)];
    if (line->words.count != 2 + LENGTH(columns) ||
        !strchr("DER", toupper((unsigned char)line->words.items[0][0])) ||
        toupper((unsigned char)line->words.items[1][0]) != 'A')
        return refuse(error,
                      "%s: expected D, E or R, then A, then five numbers; other kinds and styles "
                      "of reaction are not known",
                      line->place);
    if (!word_line_numbers(line, 2, columns, LENGTH(columns), v, error))
        return false;
    *heat = -v[RELEASE] / BOLTZMANN;
    *reaction = (GasReaction){.factor = v[FACTOR],
                              .exponent = v[EXPONENT],
                              .activation = v[ACTIVATION] / BOLTZMANN,
                              .internal_dof = v[DOF],
                              .threshold = fmax(v[ACTIVATION] / BOLTZMANN, *heat)};
    return true;
}

static bool is_kind(const char *name) {
    return strcmp(name, "atom") == 0 || strcmp(name, "mol") == 0;
}

// SPARTA leaves out the reactions of species that it has not loaded. One that the file of species
// lacks too is more likely misspelt, unless it is charged.
static bool find_species(const Reading *reading, const Equation *equation, const char *place,
                         bool *has_all, Error *error) {
    *has_all = true;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < equation->counts[side]; i++) {
            const char *name = equation->names[side][i];
            if (species_index(reading->recipe->mixture, name) != NO_SPECIES ||
                (side == 1 && i == 1 && is_kind(name)))
                continue;
            *has_all = false;
            bool known = strcmp(name, "e") == 0 || strpbrk(name, "+-");
            for (size_t k = 0; k < reading->species.count && !known; k++)
                known = strcmp(reading->species.items[k].words.items[0], name) == 0;
            if (!known)
                return refuse(error,
                              "%s: the species '%s' is not known; correct it, or add it to the "
                              "file of species",
                              place, name);
        }
    return true;
}

static bool add(Reading *reading, GasReaction reaction, double heat, const char *place,
                Error *error) {
    int index = reading->recipe->mixture->reaction_count;
    if (reaction.factor == 0)
        return true;
    if (!recipe_add_reaction(reading->recipe, reaction, place, error))
        return false;
    reading->heats[index] = heat;
    reading->places[index] = place;
    return true;
}

static bool recombines_already(const Mixture *mixture, const GasReaction *r) {
    for (int i = 0; i < mixture->reaction_count; i++) {
        const GasReaction *old = &mixture->reaction_list[i];
        if (old->products[1] == NO_SPECIES && old->partner == r->partner &&
            ((old->reactants[0] == r->reactants[0] && old->reactants[1] == r->reactants[1]) ||
             (old->reactants[0] == r->reactants[1] && old->reactants[1] == r->reactants[0])))
            return true;
    }
    return false;
}

// "A + B --> AB + C", where the third body C is not written on the left.
static bool add_recombinations(Reading *reading, Equation equation, GasReaction reaction,
                               double heat, const char *place, Error *error) {
    const Mixture *mixture = reading->recipe->mixture;
    if (equation.counts[0] != 2 || equation.counts[1] > 2)
        return refuse(error, "%s: not a recombination; write A + B --> AB + C", place);
    const Equation written = equation;
    const char *body = written.names[1][1];
    equation.counts[0] = 3;
    equation.counts[1] = 2;
    for (int s = 0; s < mixture->count; s++) {
        const Species *species = &mixture->species[s];
        if (*body && strcmp(body, species->name) != 0 &&
            strcmp(body, species->oscillator_count ? "mol" : "atom") != 0)
            continue;
        memcpy(equation.names[0][2], species->name, MAX_SPECIES_NAME);
        memcpy(equation.names[1][1], species->name, MAX_SPECIES_NAME);
        if (!reaction_arrange(reading->recipe, &equation, place, &reaction, error) ||
            (!recombines_already(mixture, &reaction) &&
             !add(reading, reaction, heat, place, error)))
            return false;
    }
    return true;
}

// `line` is followed by that of its numbers.
static bool read_reaction(Reading *reading, const WordLine *line, Naming pass, Error *error) {
    Equation equation;
    GasReaction reaction;
    bool has_all;
    double heat;
    if (!equation_parse(line->text, line->place, &equation, error) ||
        !find_species(reading, &equation, line->place, &has_all, error))
        return false;
    if (!has_all)
        return true;
    if (!read_numbers(line + 1, &reaction, &heat, error))
        return false;
    if (toupper((unsigned char)line[1].words.items[0][0]) == 'R') {
        Naming naming = equation.counts[1] == 1         ? NAMES_NONE
                        : is_kind(equation.names[1][1]) ? NAMES_KIND
                                                        : NAMES_SPECIES;
        return naming != pass ||
               add_recombinations(reading, equation, reaction, heat, line->place, error);
    }
    if (is_kind(equation.names[1][1]))
        return refuse(error, "%s: only a recombination takes '%s'; name the species", line->place,
                      equation.names[1][1]);
    return pass != NAMES_SPECIES ||
           (reaction_arrange(reading->recipe, &equation, line->place, &reaction, error) &&
            add(reading, reaction, heat, line->place, error));
}

// What is left of a reaction's heat after the known energies of formation, in K. Returns how many
// species have none, and in `last` one of them, of which it makes `made`.
static int heat_left(const Reading *reading, int i, double *left, int *last, int *made) {
    const Mixture *mixture = reading->recipe->mixture;
    const GasReaction *r = &mixture->reaction_list[i];
    int unknown = 0;
    *left = reading->heats[i];
    for (int s = 0; s < mixture->count; s++) {
        int count = (r->products[0] == s) + (r->products[1] == s) - (r->reactants[0] == s) -
                    (r->reactants[1] == s);
        *left -= count * mixture->species[s].formation / mixture->species[s].gas_constant;
        if (count && !reading->recipe->has_formation[s]) {
            unknown++;
            *last = s;
            *made = count;
        }
    }
    return unknown;
}

// A reaction with one unknown gives it. Where each has several, one is the zero of its element.
static bool settle_formation(Reading *reading, Error *error) {
    Mixture *mixture = reading->recipe->mixture;
    int s = 0, made = 1;
    double left;
    for (;;) {
        int best = -1, fewest = MAX_SPECIES;
        for (int i = 0; i < mixture->reaction_count; i++) {
            int unknown = heat_left(reading, i, &left, &s, &made);
            if (unknown == 0 && fabs(left) > heat_tolerance)
                return refuse(error,
                              "%s: the reaction gives %.4g J, but its species' energies of "
                              "formation say %.4g J; correct the last number of the next line",
                              reading->places[i], -reading->heats[i] * BOLTZMANN,
                              (left - reading->heats[i]) * BOLTZMANN);
            if (unknown > 0 && unknown < fewest) {
                fewest = unknown;
                best = i;
            }
        }
        if (best < 0)
            return true;
        heat_left(reading, best, &left, &s, &made);
        Species *species = &mixture->species[s];
        species->formation = fewest == 1 ? left / made * species->gas_constant : 0;
        reading->recipe->has_formation[s] = true;
    }
}

bool sparta_read_reactions(const Entry *files, Recipe *recipe, Error *error) {
    Reading reading = {recipe};
    WordTable table = {0};
    bool read = word_table_read(entry_find(files, "species")->text, &reading.species, error) &&
                word_table_read(entry_find(files, "reactions")->text, &table, error);
    for (int pass = 0; pass < NAMINGS; pass++)
        for (size_t i = 0; i < table.count && read; i += 2)
            read = i + 1 < table.count
                       ? read_reaction(&reading, &table.items[i], (Naming)pass, error)
                       : refuse(error, "%s: the file ends here; add the line of its numbers",
                                table.items[i].place);
    read = read && settle_formation(&reading, error);
    word_table_release(&table);
    word_table_release(&reading.species);
    return read;
}
