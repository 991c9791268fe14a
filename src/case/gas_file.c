#include "case/gas_file.h"

#include "base/text.h"
#include "case/keys.h"

#include <math.h>
#include <string.h>

enum { GAS_FORMAT = 1 };
static const double avogadro = 6.02214076e23;

#define WITHIN(low, high) .least = (low), .most = (high)
#define DIAMETER WITHIN(1e-12, 1e-8)
#define OMEGA WITHIN(0.5, 1.25)
#define ALPHA WITHIN(0.5, 4)
#define KELVIN WITHIN(1e-3, 1e6)

// clang-format off
static const Key any_amount[] = {{"NAME", KEY_NUMBER, WITHIN(0, 1e6)}, {0}};
static const Key any_count[] = {{"NAME", KEY_WHOLE, WITHIN(1, 1000)}, {0}};
static const Key any_millikan[] = {{"NAME", KEY_NUMBERS, .count = 2, WITHIN(-1, 1e4)}, {0}};

static const Key pair[] = {
    {"diameter", KEY_NUMBER, .required = true, DIAMETER},
    {"omega", KEY_NUMBER, .required = true, OMEGA},
    {"alpha", KEY_NUMBER, .fallback = "1", ALPHA},
    {"reference_temperature", KEY_NUMBER, .fallback = "273", KELVIN},
    {0},
};
static const Key any_pair[] = {{"NAME", KEY_SECTION, .keys = pair}, {0}};

static const Key species_keys[] = {
    {"mass", KEY_NUMBER, .required = true, WITHIN(1e-27, 1e-22)},
    {"diameter", KEY_NUMBER, .required = true, DIAMETER},
    {"omega", KEY_NUMBER, .required = true, OMEGA},
    {"alpha", KEY_NUMBER, .fallback = "1", ALPHA},
    {"reference_temperature", KEY_NUMBER, .fallback = "273", KELVIN},
    {"pairs", KEY_NAMED, .keys = any_pair},
    {"elements", KEY_NAMED, .keys = any_count},
    {"formation_energy", KEY_NUMBER, WITHIN(-1e8, 1e8)},
    {"electronic_degeneracy", KEY_NUMBER, .fallback = "1", WITHIN(1, 1000)},
    {"rotational_dof", KEY_WHOLE, WITHIN(0, 3)},
    {"rotational_temperature", KEY_NUMBER, KELVIN},
    {"symmetry", KEY_WHOLE, .fallback = "1", WITHIN(1, 120)},
    {"vibration", KEY_TEXT_LIST},
    {"parker", KEY_NUMBERS, .count = 2, WITHIN(0, 1e6)},
    {"bird", KEY_NUMBERS, .count = 2, WITHIN(0, 1e9)},
    {"millikan_white", KEY_NAMED, .keys = any_millikan},
    {"limiting_section", KEY_NUMBER, WITHIN(1e-30, 1e-10)},
    {0},
};

static const Key reaction_keys[] = {
    {"factor", KEY_NUMBER, WITHIN(1e-80, 1e3)},
    {"molar_factor", KEY_NUMBER, WITHIN(1e-20, 1e45)},
    {"exponent", KEY_NUMBER, .required = true, WITHIN(-10, 10)},
    {"activation_temperature", KEY_NUMBER, .required = true, WITHIN(0, 1e6)},
    {"efficiencies", KEY_NAMED, .keys = any_amount},
    {"internal_dof", KEY_NUMBER, WITHIN(0, 10)},
    {0},
};

static const Key any_species[] = {{"NAME", KEY_SECTION, .keys = species_keys}, {0}};
static const Key any_reaction[] = {{"N2 + O -> NO + N", KEY_SECTION, .keys = reaction_keys}, {0}};

static const Key sections[] = {
    {"format", KEY_WHOLE, .required = true, WITHIN(1, 1e6)},
    {"shipped", KEY_TEXT_LIST},
    {"species", KEY_NAMED, .keys = any_species},
    {"composition", KEY_NAMED, .keys = any_amount},
    {"park", KEY_NAMED, .keys = any_reaction},
    {"tce", KEY_NAMED, .keys = any_reaction},
    {0},
};
// clang-format on

static const Key file_keys = {"gas", KEY_SECTION, .keys = sections};

// Of a map or a list, which may be missing.
#define FOR_CHILDREN(child, parent)                                                                \
    for (size_t at_##child = 0; (parent) && at_##child < (parent)->children.count; at_##child++)   \
        for (Entry * (child) = (parent)->children.items[at_##child]; (child); (child) = NULL)

static double number_of(const Entry *map, const char *key) {
    return entry_number(entry_find(map, key));
}

static double item_of(const Entry *list, size_t i) {
    return list ? entry_number(list->children.items[i]) : 0;
}

const Entry *gas_file_find(const Entry *file, const Entry *shipped, const char *name) {
    const Entry *own = entry_find(entry_find(file, "species"), name);
    return own ? own : entry_find(entry_find(shipped, "species"), name);
}

bool refuse_species(const Entry *entry, const char *name, const Entry *file, const Entry *shipped,
                    Error *error) {
    ARRAY(const char *) names = {0};
    const Entry *own = entry_find(file, "species"), *ours = entry_find(shipped, "species");
    FOR_CHILDREN(definition, own) PUSH(names, definition->key);
    FOR_CHILDREN(definition, ours) PUSH(names, definition->key);
    char *list = NULL;
    for (size_t i = 0; i < names.count; i++)
        text_list_append(&list, names.items[i]);
    entry_complain(entry, error,
                   "the species '%s' is not known; define it in a gas file, or use one of: %s",
                   name, list ? list : "");
    free(list);
    free(names.items);
    return false;
}

static bool check_names(const Entry *names, const Entry *file, const Entry *shipped, Error *error) {
    FOR_CHILDREN(child, names) {
        const char *name = child->key ? child->key : child->text;
        if (!gas_file_find(file, shipped, name))
            return refuse_species(child, name, file, shipped, error);
    }
    return true;
}

static bool check_species(Entry *species, const Entry *file, const Entry *shipped, Error *error) {
    if (!is_species_name(species->key))
        return refuse_entry(species, error,
                            "not a name for a species; use up to %d letters, digits and _, with a "
                            "letter first, and not M",
                            MAX_SPECIES_NAME - 1);
    if (number_of(species, "rotational_dof") == 1)
        return refuse_entry(entry_find(species, "rotational_dof"), error,
                            "no molecule has 1; give 0, 2 for a linear one, or 3");
    Entry *vibration = entry_find(species, "vibration"),
          *elements = entry_find(species, "elements");
    if (vibration && vibration->children.count > MAX_OSCILLATORS)
        return refuse_entry(vibration, error, "too many modes; keep the softest %d",
                            MAX_OSCILLATORS);
    if (vibration &&
        !keys_validate(vibration,
                       &(Key){"", KEY_NUMBERS, .count = vibration->children.count, WITHIN(10, 1e5)},
                       error))
        return false;
    FOR_CHILDREN(element, elements) {
        if (elements->children.count > MAX_ELEMENTS || !is_species_name(element->key))
            return refuse_entry(element, error, "give up to %d elements, as in {C: 1, O: 2}",
                                MAX_ELEMENTS);
    }
    const Entry *millikan = entry_find(species, "millikan_white");
    FOR_CHILDREN(partner, millikan) {
        if (item_of(partner, 0) <= 0)
            return refuse_entry(partner, error, "a must be above 0; give [a, b]");
    }
    return check_names(millikan, file, shipped, error) &&
           check_names(entry_find(species, "pairs"), file, shipped, error);
}

static bool check_reaction(const Entry *entry, const Entry *file, const Entry *shipped,
                           Error *error) {
    Equation equation;
    if (!equation_parse(entry->key, entry->place, &equation, error))
        return false;
    int bodies[2] = {0, 0};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < equation.counts[side]; i++) {
            const char *name = equation.names[side][i];
            if (strcmp(name, "M") == 0)
                bodies[side]++;
            else if (!gas_file_find(file, shipped, name))
                return refuse_species(entry, name, file, shipped, error);
        }
    const Entry *efficiencies = entry_find(entry, "efficiencies");
    if (bodies[0] != bodies[1] || bodies[0] > 1 || (efficiencies && !bodies[0]))
        return refuse_entry(entry, error, "write the third body M once on each side");
    if (!entry_find(entry, "factor") == !entry_find(entry, "molar_factor"))
        return refuse_entry(entry, error,
                            "give either 'factor', in molecules, m and s, or 'molar_factor', in "
                            "mol, cm and s");
    return check_names(efficiencies, file, shipped, error);
}

static bool check_file(Entry *file, const Entry *shipped, Error *error) {
    const Entry *format = entry_find(file, "format");
    if (format && format->kind == ENTRY_SCALAR && entry_number(format) > GAS_FORMAT)
        return refuse_entry(format, error, "this program reads format %d; use a newer one",
                            GAS_FORMAT);
    if (!keys_validate(file, &file_keys, error) ||
        !check_names(entry_find(file, "shipped"), NULL, shipped, error) ||
        !check_names(entry_find(file, "composition"), file, shipped, error))
        return false;
    const Entry *species = entry_find(file, "species");
    FOR_CHILDREN(definition, species) {
        if (!check_species(definition, file, shipped, error))
            return false;
    }
    for (int rule = REACTIONS_PARK; rule <= REACTIONS_TCE; rule++) {
        const Entry *section = entry_find(file, reaction_rule_names[rule]);
        FOR_CHILDREN(reaction, section) {
            if (!check_reaction(reaction, file, shipped, error))
                return false;
        }
    }
    return true;
}

Entry *gas_file_read(const char *path, const Entry *shipped, Error *error) {
    Entry *file = document_read(path, error);
    if (file && check_file(file, shipped, error))
        return file;
    document_release(file);
    return NULL;
}

static void read_spheres(const Entry *map, Encounter *encounter) {
    encounter->diameter = number_of(map, "diameter");
    encounter->omega = number_of(map, "omega");
    encounter->temperature = number_of(map, "reference_temperature");
    encounter->alpha = number_of(map, "alpha");
}

static void read_encounters(const Entry *definition, int s, Mixture *mixture) {
    for (int other = 0; other < mixture->count; other++) {
        const char *name = mixture->species[other].name;
        const Entry *spheres =
                        other == s ? definition : entry_find(entry_find(definition, "pairs"), name),
                    *millikan = entry_find(entry_find(definition, "millikan_white"), name);
        if (spheres) {
            read_spheres(spheres, &mixture->encounters[s][other]);
            read_spheres(spheres, &mixture->encounters[other][s]);
        }
        mixture->encounters[s][other].millikan_a = item_of(millikan, 0);
        mixture->encounters[s][other].millikan_b = item_of(millikan, 1);
    }
}

void gas_file_species(const Entry *definition, int s, Recipe *recipe) {
    Species *species = &recipe->mixture->species[s];
    double mass = number_of(definition, "mass");
    species->gas_constant = BOLTZMANN / mass;
    species->rotational_dof = number_of(definition, "rotational_dof");
    species->formation = number_of(definition, "formation_energy") / (avogadro * mass);
    species->rotational_temperature = number_of(definition, "rotational_temperature");
    species->symmetry = number_of(definition, "symmetry");
    species->electronic_degeneracy = number_of(definition, "electronic_degeneracy");
    species->parker_limit = item_of(entry_find(definition, "parker"), 0);
    species->parker_temperature = item_of(entry_find(definition, "parker"), 1);
    species->bird_factor = item_of(entry_find(definition, "bird"), 0);
    species->bird_exponent = item_of(entry_find(definition, "bird"), 1);
    const Entry *section = entry_find(definition, "limiting_section");
    species->limiting_section = section ? entry_number(section) : USUAL_LIMITING_SECTION;
    const Entry *vibration = entry_find(definition, "vibration"),
                *elements = entry_find(definition, "elements");
    FOR_CHILDREN(mode, vibration) {
        int i = 0;
        while (i < species->oscillator_count &&
               species->oscillators[i].temperature != entry_number(mode))
            i++;
        species->oscillator_count += i == species->oscillator_count;
        species->oscillators[i].temperature = entry_number(mode);
        species->oscillators[i].degeneracy++;
    }
    Atoms *molecule = &recipe->molecules[s];
    *molecule = elements && elements->children.count ? (Atoms){0} : molecule_of(species->name);
    FOR_CHILDREN(element, elements) {
        snprintf(molecule->elements[molecule->count], MAX_SPECIES_NAME, "%s", element->key);
        molecule->atoms[molecule->count++] = (int)entry_number(element);
    }
    recipe->has_formation[s] = true;
    read_encounters(definition, s, recipe->mixture);
}

// The reaction of `entry` with this third body for M.
static bool add_reaction(const Entry *entry, Equation equation, const char *body, Recipe *recipe,
                         Error *error) {
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < equation.counts[side]; i++) {
            char *name = equation.names[side][i];
            if (strcmp(name, "M") == 0)
                memcpy(name, body, MAX_SPECIES_NAME);
            if (species_index(recipe->mixture, name) == NO_SPECIES)
                return true;
        }
    const Entry *efficiency = entry_find(entry_find(entry, "efficiencies"), body);
    double factor = number_of(entry, "factor") +
                    number_of(entry, "molar_factor") * pow(1e-6 / avogadro, equation.counts[0] - 1),
           activation = number_of(entry, "activation_temperature");
    GasReaction reaction = {.factor = efficiency ? factor * entry_number(efficiency) : factor,
                            .exponent = number_of(entry, "exponent"),
                            .activation = activation,
                            .internal_dof = number_of(entry, "internal_dof"),
                            .threshold = activation};
    return reaction_arrange(recipe, &equation, entry->place, &reaction, error) &&
           (reaction.factor == 0 || recipe_add_reaction(recipe, reaction, entry->place, error));
}

bool gas_file_reactions(const Entry *section, Recipe *recipe, Error *error) {
    FOR_CHILDREN(entry, section) {
        Equation equation;
        if (!equation_parse(entry->key, entry->place, &equation, error))
            return false;
        int bodies = 1;
        for (int i = 0; i < equation.counts[0]; i++)
            if (strcmp(equation.names[0][i], "M") == 0)
                bodies = recipe->mixture->count;
        for (int s = 0; s < bodies; s++)
            if (!add_reaction(entry, equation, recipe->mixture->species[s].name, recipe, error))
                return false;
    }
    return true;
}
