#include "case/mixture.h"

#include "base/files.h"
#include "case/gas_file.h"
#include "case/sparta_gas.h"
#include "case/values.h"

#include <string.h>

static const char *const one_gas_keys[] = {"gas_constant",          "internal_dof", "viscosity",
                                           "viscosity_temperature", "omega",        "prandtl"};
static const char *const mixture_keys[] = {"rotation", "vibration", "rotational_collision_number",
                                           "vibrational_collision_number", "reactions"};

// The data that a section draws on.
typedef struct {
    Entry *shipped;
    Entry *file; // the user's, or else that of air5, which gives shipped species their reactions
    bool names_file;
    Entry *sparta;
} Sources;

bool names_mixture(const Entry *gas) {
    return entry_is(entry_find(gas, "preset"), "air5") || entry_find(gas, "species") ||
           entry_find(gas, "file") || entry_find(gas, "sparta");
}

bool lacks_mixture_keys(const Entry *gas, Error *error) {
    for (size_t i = 0; i < LENGTH(mixture_keys); i++)
        if (entry_find(gas, mixture_keys[i]))
            return refuse_entry(entry_find(gas, mixture_keys[i]), error,
                                "only a gas with species has this; remove it, or use "
                                "'preset: air5', 'species' or 'file'");
    return true;
}

static bool check_keys(const Entry *gas, Error *error) {
    const Entry *preset = entry_find(gas, "preset"), *file = entry_find(gas, "file"),
                *sparta = entry_find(gas, "sparta"), *species = entry_find(gas, "species");
    for (size_t i = 0; i < LENGTH(one_gas_keys); i++)
        if (entry_find(gas, one_gas_keys[i]))
            return refuse_entry(entry_find(gas, one_gas_keys[i]), error,
                                "a gas with species has this from their data; remove it, or "
                                "define the species in a 'file'");
    if (preset && (file || sparta || species))
        return refuse_entry(preset, error, "a preset has its own data; remove it or '%s'",
                            file     ? "file"
                            : sparta ? "sparta"
                                     : "species");
    if (file && sparta)
        return refuse_entry(sparta, error, "'file' gives the data too; remove one of the two");
    return !sparta || species ||
           refuse_entry(sparta, error, "'species' is missing beside it; add a list, as [N2, O2]");
}

static Entry *read_shipped(const char *name, const Entry *shipped, Error *error) {
    char *path = shipped_data(name);
    Entry *file = path_is_file(path) ? gas_file_read(path, shipped, error) : NULL;
    if (!path_is_file(path))
        error_record(error, STATUS_FAILURE, "%s is missing; install augkwp again", path);
    free(path);
    return file;
}

static bool open_sources(Entry *gas, const char *folder, Sources *sources, Error *error) {
    Entry *path = entry_find(gas, "file");
    sources->names_file = path || entry_find(gas, "preset");
    sources->sparta = entry_find(gas, "sparta");
    for (size_t i = 0; sources->sparta && i < sources->sparta->children.count; i++)
        if (!read_path(sources->sparta->children.items[i], folder, error))
            return false;
    sources->shipped = read_shipped("gases/species.yaml", NULL, error);
    if (!sources->shipped || (path && !read_path(path, folder, error)))
        return false;
    sources->file = path ? gas_file_read(path->text, sources->shipped, error)
                         : read_shipped("gases/air5.yaml", sources->shipped, error);
    return sources->file;
}

// From a list of names, or from the keys of a map.
static bool add_names(const Entry *names, const Sources *sources, Mixture *mixture, Error *error) {
    for (size_t i = 0; names && i < names->children.count; i++) {
        const Entry *entry = names->children.items[i];
        const char *name = entry->key ? entry->key : entry->text;
        if (!sources->sparta && !gas_file_find(sources->file, sources->shipped, name))
            return refuse_species(entry, name, sources->file, sources->shipped, error);
        if (!is_species_name(name) || strcmp(name, "e") == 0)
            return refuse_entry(entry, error,
                                "'%s' is not the name of a neutral species; use up to %d letters, "
                                "digits and _",
                                name, MAX_SPECIES_NAME - 1);
        if (species_index(mixture, name) != NO_SPECIES)
            return refuse_entry(entry, error, "%s is given twice; remove one of the two", name);
        if (mixture->count == MAX_SPECIES)
            return refuse_entry(entry, error, "over %d species; list fewer in gas.species",
                                MAX_SPECIES);
        memcpy(mixture->species[mixture->count++].name, name, strlen(name));
    }
    return true;
}

static bool read_species(const Entry *gas, const Sources *sources, Recipe *recipe, Error *error) {
    Mixture *mixture = recipe->mixture;
    const Entry *names = entry_find(gas, "species");
    if (names ? !add_names(names, sources, mixture, error)
              : !add_names(entry_find(sources->file, "shipped"), sources, mixture, error) ||
                    !add_names(entry_find(sources->file, "species"), sources, mixture, error))
        return false;
    if (mixture->count == 0)
        return refuse_entry(names ? names : sources->file, error,
                            "there are no species; add at least one");
    for (int s = 0; s < mixture->count; s++) {
        Species *species = &mixture->species[s];
        const Entry *definition = gas_file_find(sources->file, sources->shipped, species->name);
        if (definition) {
            gas_file_species(definition, s, recipe);
            continue;
        }
        species->symmetry = species->electronic_degeneracy = 1;
        species->limiting_section = USUAL_LIMITING_SECTION;
        recipe->molecules[s] = molecule_of(species->name);
    }
    if (sources->sparta && !sparta_read_species(sources->sparta, names, recipe, error))
        return false;
    recipe_pair_up(recipe);
    return true;
}

static Entry *find_or_put(Entry *gas, const char *key, const char *fallback) {
    Entry *entry = entry_find(gas, key);
    return entry ? entry : entry_put(gas, key, fallback);
}

// The keys of rotation or of vibration.
typedef struct {
    const char *rule, *number;
    const char *const *laws;
} ModeKeys;

// A mode that does not relax needs no data, and gets the number 1.
static bool read_mode(Entry *gas, ModeKeys keys, ModeRule *rule, RelaxationLaw *law, double *number,
                      Error *error) {
    bool has_sparta = entry_find(gas, "sparta");
    *rule = (ModeRule)entry_choice(find_or_put(gas, keys.rule, "relaxing"), mode_rule_names);
    const Entry *entry =
        find_or_put(gas, keys.number, keys.laws[has_sparta ? LAW_DSMC_CONSTANT : LAW_FORMULA]);
    *number = *rule == MODE_RELAXING ? entry_number(entry) : 1;
    *law = *number > 0 ? LAW_NUMBER : (RelaxationLaw)entry_choice(entry, keys.laws);
    return *law != LAW_DSMC_CONSTANT || has_sparta ||
           refuse_entry(entry, error,
                        "'constant' means the probabilities in the files of 'sparta'; add those, "
                        "or give a number");
}

static bool read_relaxation(Entry *gas, Mixture *m, Error *error) {
    const ModeKeys rotation = {"rotation", "rotational_collision_number", rotational_law_names},
                   vibration = {"vibration", "vibrational_collision_number", vibrational_law_names};
    if (!read_mode(gas, rotation, &m->rotation, &m->rotational_law, &m->rotational_number, error) ||
        !read_mode(gas, vibration, &m->vibration, &m->vibrational_law, &m->vibrational_number,
                   error))
        return false;
    for (const Species *s = m->species; s < m->species + m->count; s++) {
        if (s->rotational_dof > 0 && s->parker_limit < 0.01 &&
            (m->rotational_law == LAW_FORMULA || m->rotational_law == LAW_DSMC_VARIABLE))
            return refuse_entry(entry_find(gas, rotation.number), error,
                                "%s lacks Parker's constants; add them to its data, or give a "
                                "number here",
                                s->name);
        if (s->oscillator_count && s->bird_factor == 0 && m->vibrational_law == LAW_DSMC_VARIABLE)
            return refuse_entry(entry_find(gas, vibration.number), error,
                                "%s lacks Bird's constants; add them to its data, or use "
                                "millikan_white",
                                s->name);
    }
    return true;
}

static bool read_reactions(Entry *gas, const Sources *sources, Recipe *recipe, Error *error) {
    Mixture *mixture = recipe->mixture;
    const Entry *own = sources->names_file ? sources->file : NULL;
    bool from_sparta = entry_find(sources->sparta, "reactions"),
         given = entry_find(gas, "reactions");
    Entry *entry = find_or_put(gas, "reactions",
                               entry_find(own, "park")                 ? "park"
                               : entry_find(own, "tce") || from_sparta ? "tce"
                                                                       : "none");
    mixture->reactions = (ReactionRule)entry_choice(entry, reaction_rule_names);
    if (mixture->reactions == REACTIONS_NONE)
        return true;
    if (from_sparta && mixture->reactions == REACTIONS_PARK)
        return refuse_entry(entry, error,
                            "SPARTA's reactions are for tce; use that, or remove "
                            "sparta.reactions to have those of air5");
    if (from_sparta ? !sparta_read_reactions(sources->sparta, recipe, error)
                    : !gas_file_reactions(entry_find(sources->file, entry->text), recipe, error))
        return false;
    if (mixture->reaction_count > 0) {
        recipe_balance_masses(recipe);
        return true;
    }
    if (given)
        return refuse_entry(entry, error,
                            "the data hold no '%s' reaction among these species; add its "
                            "products to them, or use none",
                            entry->text);
    mixture->reactions = REACTIONS_NONE;
    entry_put(gas, "reactions", "none");
    return true;
}

static void read_composition(const Sources *sources, const Mixture *mixture, double *moles) {
    const Entry *composition =
        sources->names_file ? entry_find(sources->file, "composition") : NULL;
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += moles[s] = mixture->count == 1
                              ? 1
                              : entry_number(entry_find(composition, mixture->species[s].name));
    for (int s = 0; s < mixture->count && sum > 0; s++)
        moles[s] /= sum;
}

bool read_mixture(Entry *gas, const char *folder, Mixture *mixture, double *usual_moles,
                  Error *error) {
    *mixture = (Mixture){0};
    memset(usual_moles, 0, MAX_SPECIES * sizeof(double));
    Sources sources = {0};
    Recipe recipe = {mixture};
    bool read =
        check_keys(gas, error) && open_sources(gas, folder, &sources, error) &&
        read_species(gas, &sources, &recipe, error) && read_relaxation(gas, mixture, error) &&
        read_reactions(gas, &sources, &recipe, error) &&
        (mixture_prepare(mixture) ||
         refuse_entry(gas, error, "over %d reactions, not counting third bodies; use fewer species",
                      MAX_PROCESSES));
    if (read)
        read_composition(&sources, mixture, usual_moles);
    document_release(sources.file);
    document_release(sources.shipped);
    return read;
}
