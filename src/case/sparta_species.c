// SPARTA's files of species, of VSS parameters and of vibrational modes.
#include "base/text.h"
#include "case/sparta_gas.h"
#include "case/word_table.h"

#include <math.h>
#include <string.h>

// The one line that begins with this name, or with these two in either order. `*found` is null if
// there is none.
static bool find_line(const WordTable *table, const char *name, const char *other,
                      const WordLine **found, Error *error) {
    *found = NULL;
    for (size_t i = 0; i < table->count; i++) {
        const WordLine *line = &table->items[i];
        const char *first = line->words.items[0],
                   *second = line->words.count > 1 ? line->words.items[1] : "0";
        bool is_pair = !strchr("0123456789+-.", second[0]),
             matches = !other ? !is_pair && strcmp(first, name) == 0
                              : (strcmp(first, name) == 0 && strcmp(second, other) == 0) ||
                                    (strcmp(first, other) == 0 && strcmp(second, name) == 0);
        if (matches && *found && strcmp(line->text, (*found)->text) != 0)
            return refuse(error, "%s: %s is also given at %s; remove one of the two", line->place,
                          name, (*found)->place);
        if (matches)
            *found = line;
    }
    return true;
}

static bool refuse_missing(const Entry *name, const char *path, Error *error) {
    return refuse_entry(name, error,
                        "%s has no line for the species '%s'; add one, with spaces between its "
                        "words, or correct the name",
                        path, name->text);
}

static bool read_species_line(const WordLine *line, Species *species, Error *error) {
    enum { WEIGHT, MASS, ROTATION, ROTATION_RATE, VIBRATION, VIBRATION_RATE, THETA, SHARE, CHARGE };
    static const WordColumn columns[] = {{"molecular weight", 0, 1e6},
                                         {"mass", 1e-27, 1e-22},
                                         {"number of rotational degrees of freedom", 0, 3},
                                         {"rotational probability", 0, 1},
                                         {"number of vibrational degrees of freedom", 0, 24},
                                         {"vibrational probability", 0, 1},
                                         {"vibrational temperature", 0, 1e5},
                                         {"species weight", 0, 1e30},
                                         {"charge", -100, 100}};
    double v[LENGTH(columns)];
    if (!word_line_numbers(line, 1, columns, LENGTH(columns), v, error))
        return false;
    if (line->words.count > 1 + LENGTH(columns))
        return refuse(error, "%s: a species has 10 words, not %zu; begin a comment with #",
                      line->place, line->words.count);
    if (v[CHARGE] != 0)
        return refuse(error, "%s: %s is charged; use neutral species only", line->place,
                      species->name);
    if ((v[ROTATION] != 0 && v[ROTATION] != 2 && v[ROTATION] != 3) || fmod(v[VIBRATION], 2) != 0 ||
        (v[VIBRATION] > 0 && v[THETA] < 10))
        return refuse(error,
                      "%s: no molecule has these modes; give 0, 2 or 3 degrees of freedom for "
                      "rotation, and 2 for each vibration, with its temperature",
                      line->place);
    double constant = BOLTZMANN / v[MASS];
    if (species->gas_constant > 0)
        species->formation *= constant / species->gas_constant;
    species->gas_constant = constant;
    species->rotational_dof = v[ROTATION];
    species->rotational_probability = v[ROTATION_RATE];
    species->vibrational_probability = v[VIBRATION_RATE];
    species->oscillator_count = v[VIBRATION] > 0;
    species->oscillators[0] = (Oscillator){v[THETA], (int)v[VIBRATION] / 2};
    return true;
}

static bool read_modes(const WordLine *line, Species *species, Error *error) {
    static const WordColumn total_column = {"number of oscillators", 1, MAX_OSCILLATORS},
                            columns[] = {{"vibrational temperature", 10, 1e5},
                                         {"vibrational probability", 0, 1},
                                         {"degeneracy", 1, MAX_OSCILLATORS}};
    double total, v[LENGTH(columns)];
    if (!word_line_numbers(line, 1, &total_column, 1, &total, error))
        return false;
    size_t word = 2;
    for (species->oscillator_count = 0; total > 0; word += LENGTH(columns)) {
        if (!word_line_numbers(line, word, columns, LENGTH(columns), v, error))
            return false;
        if (species->oscillator_count == 0) // SPARTA relaxes all modes by that of the first
            species->vibrational_probability = v[1];
        species->oscillators[species->oscillator_count++] = (Oscillator){v[0], (int)v[2]};
        total -= (int)v[2];
    }
    return (total == 0 && word == line->words.count) ||
           refuse(error, "%s: the degeneracies do not sum to the number of oscillators; correct it",
                  line->place);
}

// `first` is the word of the diameter.
static bool read_spheres(const WordLine *line, size_t first, Encounter *e, Error *error) {
    static const WordColumn columns[] = {{"diameter", 1e-12, 1e-8},
                                         {"viscosity index omega", 0.5, 1.25},
                                         {"reference temperature", 1e-3, 1e6},
                                         {"scattering exponent alpha", 0.5, 4}};
    double v[LENGTH(columns)];
    if (!word_line_numbers(line, first, columns, LENGTH(columns), v, error))
        return false;
    *e = (Encounter){v[0], v[1], v[2], v[3], e->millikan_a, e->millikan_b};
    return true;
}

static bool read_relaxation(const WordLine *line, Species *species, Error *error) {
    static const WordColumn columns[] = {{"constant Z_inf of Parker's", 0, 1e6},
                                         {"temperature T* of Parker's", 0, 1e6},
                                         {"constant C1 of Bird's", 0, 1e9},
                                         {"constant C2 of Bird's", 0, 1e9}};
    double v[LENGTH(columns)];
    if (line->words.count == 5)
        return true;
    if (!word_line_numbers(line, 5, columns, LENGTH(columns), v, error))
        return false;
    species->parker_limit = v[0];
    species->parker_temperature = v[1];
    species->bird_factor = v[2];
    species->bird_exponent = v[3];
    return true;
}

enum { SPECIES_FILE, VSS_FILE, VIBRATION_FILE, FILES };
static const char *const file_keys[FILES] = {"species", "vss", "vibration"};

static bool read_one(const WordTable tables[FILES], const Entry *files, const Entry *name, int s,
                     Mixture *mixture, Error *error) {
    Species *species = &mixture->species[s];
    const WordLine *lines[FILES];
    for (int f = 0; f < FILES; f++) {
        if (!find_line(&tables[f], species->name, NULL, &lines[f], error))
            return false;
        if (!lines[f] && f != VIBRATION_FILE)
            return refuse_missing(name, entry_find(files, file_keys[f])->text, error);
    }
    if (!read_species_line(lines[SPECIES_FILE], species, error) ||
        !read_spheres(lines[VSS_FILE], 1, &mixture->encounters[s][s], error) ||
        !read_relaxation(lines[VSS_FILE], species, error) ||
        (lines[VIBRATION_FILE] && !read_modes(lines[VIBRATION_FILE], species, error)))
        return false;
    for (int other = 0; other < s; other++) {
        const WordLine *pair;
        if (!find_line(&tables[VSS_FILE], species->name, mixture->species[other].name, &pair,
                       error))
            return false;
        if (pair && !(read_spheres(pair, 2, &mixture->encounters[s][other], error) &&
                      read_spheres(pair, 2, &mixture->encounters[other][s], error)))
            return false;
    }
    return true;
}

// Some tables name a species twice for its collisions with itself.
static void drop_twin_names(WordTable *table) {
    for (size_t i = 0; i < table->count; i++) {
        WordLine *line = &table->items[i];
        char **words = line->words.items;
        if (line->words.count > 2 && strcmp(words[0], words[1]) == 0) {
            free(words[0]);
            memmove(words, words + 1, --line->words.count * sizeof(char *));
        }
    }
}

bool sparta_read_species(const Entry *files, const Entry *names, Recipe *recipe, Error *error) {
    WordTable tables[FILES] = {{0}};
    bool read = true;
    for (int f = 0; f < FILES && read; f++) {
        const Entry *path = entry_find(files, file_keys[f]);
        read = !path || word_table_read(path->text, &tables[f], error);
    }
    drop_twin_names(&tables[VSS_FILE]);
    for (int s = 0; s < recipe->mixture->count && read; s++)
        read = read_one(tables, files, names->children.items[s], s, recipe->mixture, error);
    for (int f = 0; f < FILES; f++)
        word_table_release(&tables[f]);
    return read;
}
