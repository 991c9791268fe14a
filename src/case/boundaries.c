// The `boundaries` section.
#include "base/text.h"
#include "case/sections.h"

#include <string.h>

static bool takes_key(const BoundaryKind *kind, const char *name) {
    for (int k = 0; k < MAX_BOUNDARY_KEYS && kind->keys[k].name; k++)
        if (strcspn(kind->keys[k].name, ".") == strlen(name) &&
            strncmp(kind->keys[k].name, name, strlen(name)) == 0)
            return true;
    return false;
}

static bool check_keys_suit_type(const Entry *entry, int type, Error *error) {
    for (size_t i = 0; i < entry->children.count; i++) {
        const Entry *given = entry->children.items[i];
        for (int owner = 0; boundary_kinds[owner] && !takes_key(boundary_kinds[type], given->key);
             owner++)
            if (takes_key(boundary_kinds[owner], given->key))
                return refuse_entry(given, error,
                                    "belongs to type %s, not %s; remove it, or change the type",
                                    boundary_type_names[owner], boundary_type_names[type]);
    }
    return true;
}

static const Entry *find_value(Entry *boundary, const BoundaryKey *key) {
    const char *dot = strchr(key->name, '.');
    if (dot) {
        char *section = text_format("%.*s", (int)(dot - key->name), key->name);
        const Entry *inner = entry_find(entry_find(boundary, section), dot + 1);
        free(section);
        return inner;
    }
    const Entry *entry = entry_find(boundary, key->name);
    return entry || !key->fallback ? entry : entry_put(boundary, key->name, key->fallback);
}

static bool read_number(Case *c, const Entry *entry, double *number, Variation *variation,
                        Error *error) {
    if (text_to_number(entry->text, number))
        return true;
    *number = 0;
    Formula *formula = formula_compile(entry, error);
    if (formula)
        PUSH(c->formulas, formula);
    *variation = (Variation){formula_value, formula};
    return formula != NULL;
}

static bool read_value(Case *c, Entry *boundary, const BoundaryKey *key, BoundaryValue *value,
                       Error *error) {
    const Entry *entry = find_value(boundary, key);
    value->given = entry != NULL;
    if (!entry)
        return true;
    if (entry->kind == ENTRY_MAP)
        return read_state(c, entry, &value->state, &value->makeup, error);
    if (entry_is(entry, "freestream")) {
        value->state = c->solver.freestream;
        value->makeup = c->solver.freestream_makeup;
        return c->solver.has_freestream ||
               refuse_entry(boundary, error,
                            "the case has no freestream; add one, or give this boundary a state");
    }
    if (entry->kind == ENTRY_LIST) {
        double *components[] = {&value->vector.x, &value->vector.y, &value->vector.z};
        for (size_t i = 0; i < entry->children.count && i < LENGTH(components); i++)
            if (!read_number(c, entry->children.items[i], components[i], &value->variations[i],
                             error))
                return false;
        return true;
    }
    if (!key->varies)
        return text_to_number(entry->text, &value->number) ||
               refuse_entry(entry, error,
                            "'%s' is not a finite number, as all but a wall's must be; give a "
                            "plain number in SI units",
                            entry->text);
    if (entry_is(entry, "adiabatic") || entry_is(entry, "radiative"))
        value->word = entry->text;
    return value->word || read_number(c, entry, &value->number, value->variations, error);
}

static double plain_temperature(const Entry *map) {
    const Entry *entry = entry_find(map, "temperature");
    double temperature;
    return entry && text_to_number(entry->text, &temperature) ? temperature : 0;
}

double usual_temperature(const Case *c) {
    const Entry *section = entry_find(c->document, "boundaries");
    double fed = 0, other = 0;
    for (size_t b = section->children.count; b-- > 0;) {
        const Entry *entry = section->children.items[b];
        double own =
            greater(plain_temperature(entry), plain_temperature(entry_find(entry, "state")));
        if (own > 0 &&
            boundary_kinds[entry_choice(entry_find(entry, "type"), boundary_type_names)]->feeds)
            fed = own;
        other = own > 0 ? own : other;
    }
    if (c->solver.has_freestream)
        return c->solver.freestream.theta / c->solver.gas.gas_constant;
    return fed > 0     ? fed
           : other > 0 ? other
                       : plain_temperature(entry_find(c->document, "initial"));
}

// A partner need not be listed itself.
static bool add_partners(Entry *section, Error *error) {
    for (size_t i = 0, count = section->children.count; i < count; i++) {
        Entry *entry = section->children.items[i];
        const Entry *partner = entry_find(entry, "partner");
        if (!partner || !entry_is(entry_find(entry, "type"), "periodic"))
            continue;
        if (strcmp(partner->text, entry->key) == 0)
            return refuse_entry(partner, error,
                                "a boundary cannot be its own partner; name the one opposite");
        Entry *other = entry_find(section, partner->text);
        if (!other) {
            other = entry_put(section, partner->text, "{type: periodic}");
            free(other->place);
            other->place = text_copy(partner->place);
        }
        if (!entry_find(other, "partner")) {
            Entry *back = entry_put(other, "partner", "x");
            free(back->text);
            back->text = text_copy(entry->key);
        }
        if (!entry_is(entry_find(other, "type"), "periodic") ||
            !entry_is(entry_find(other, "partner"), entry->key))
            return refuse_entry(partner, error,
                                "'%s' is set otherwise at %s; make it periodic with '%s'",
                                other->key, other->place, entry->key);
    }
    return true;
}

static bool read_periodic(const Entry *entry, Boundary *periodic, Error *error) {
    const Entry *partner = entry_find(entry, "partner");
    if (!partner)
        return refuse_entry(entry, error, "a periodic boundary needs its partner; add it");
    while (!entry_is(partner, entry->parent->children.items[periodic->partner]->key))
        periodic->partner++;
    return true;
}

static bool read_catalysis(const Mixture *mixture, const Entry *given, Boundary *wall,
                           Error *error) {
    if (!boundary_is_wall(wall))
        return refuse_entry(given, error, "belongs to type wall; remove it, or change the type");
    for (int s = 0; s < mixture->count && given->kind == ENTRY_SCALAR; s++)
        wall->catalysis[s] = entry_number(given);
    for (size_t i = 0; i < given->children.count; i++) {
        int species;
        if (!find_species(mixture, given->children.items[i], &species, error))
            return false;
        wall->catalysis[species] = entry_number(given->children.items[i]);
    }
    for (int s = 0; s < mixture->count; s++)
        wall->is_catalytic |= wall->catalysis[s] > 0;
    return true;
}

static bool holds_gas(const BoundaryKind *kind) {
    return kind->on_face && takes_key(kind, "temperature");
}

// An outlet that names no composition has that of the first vessel that does, if there is no usual
// one.
static bool read_vessel_gas(const Case *c, const Entry *entry, Boundary *vessel, Gas *gas,
                            Error *error) {
    const Entry *given = entry_find(entry, "composition");
    double moles[MAX_SPECIES] = {0}, sum = 0;
    for (int s = 0; s < c->mixture->count && !given; s++)
        sum += moles[s] = c->usual_moles[s];
    for (size_t b = 0;
         b < entry->parent->children.count && !given && sum == 0 && !vessel->kind->feeds; b++)
        given = entry_find(entry->parent->children.items[b], "composition");
    for (size_t i = 0; given && i < given->children.count; i++) {
        int species;
        if (!find_species(c->mixture, given->children.items[i], &species, error))
            return false;
        moles[species] = entry_number(given->children.items[i]);
    }
    if (!fractions_of_moles(c->mixture, moles, given ? given : entry, vessel->makeup.fractions,
                            error))
        return false;
    gas->gas_constant = mixture_gas_constant(c->mixture, vessel->makeup.fractions);
    return true;
}

static bool read_real_keys(const Case *c, const Entry *entry, Boundary *boundary, Gas *gas,
                           Error *error) {
    const Entry *catalysis = entry_find(entry, "catalysis"),
                *composition = entry_find(entry, "composition");
    if (!c->solver.mixture)
        return check_gas_is_real(&c->solver, entry, error);
    if (composition && !holds_gas(boundary->kind))
        return refuse_entry(composition, error,
                            "belongs to a reservoir, an inlet or an outlet; a far field has it in "
                            "its `state`");
    return (!catalysis || read_catalysis(c->mixture, catalysis, boundary, error)) &&
           (!holds_gas(boundary->kind) || read_vessel_gas(c, entry, boundary, gas, error));
}

static bool read_boundary(Case *c, Entry *entry, Boundary *boundary, Error *error) {
    int type = entry_choice(entry_find(entry, "type"), boundary_type_names);
    const BoundaryKind *kind = boundary_kinds[type];
    *boundary = (Boundary){.name = entry->key, .kind = kind};
    Gas gas = c->solver.gas;
    if (!check_keys_suit_type(entry, type, error) ||
        !read_real_keys(c, entry, boundary, &gas, error))
        return false;
    if (kind->role == BOUNDARY_PERIODIC)
        return read_periodic(entry, boundary, error);
    BoundaryInput input = {&gas, c->axisymmetric, usual_temperature(c)};
    for (int k = 0; k < MAX_BOUNDARY_KEYS && kind->keys[k].name; k++)
        if (!read_value(c, entry, &kind->keys[k], &input.values[k], error))
            return false;
    const char *fault = kind->prepare ? kind->prepare(boundary, &input) : NULL;
    if (c->solver.mixture && holds_gas(kind))
        warm_makeup(c->mixture, &boundary->makeup, boundary->state.theta / gas.gas_constant,
                    boundary->state.theta / gas.gas_constant);
    return !fault || refuse_entry(entry, error, "%s", fault);
}

// A file's name has at most 255 bytes, and a wall's is NAME.csv.part while it is written.
static bool check_name_fits(const Entry *entry, const Boundary *boundary, Error *error) {
    size_t most = boundary_is_wall(boundary) ? 255 - strlen(".csv.part") : MAX_NAME - 1;
    return strlen(entry->key) <= most ||
           refuse_entry(entry, error,
                        "the name has %zu bytes, and may have %zu; shorten it in the mesh, or name "
                        "the boundary by its number",
                        strlen(entry->key), most);
}

// Walls get files and columns named after them.
static bool check_names_differ(const Entry *section, const Boundary *boundaries, size_t last,
                               Error *error) {
    char *plain = text_plain_name(boundaries[last].name);
    bool distinct = true;
    for (size_t b = 0; b < last && distinct && boundary_is_wall(&boundaries[last]); b++) {
        char *other = text_plain_name(boundaries[b].name);
        distinct =
            !boundary_is_wall(&boundaries[b]) || strcmp(plain, other) != 0 ||
            refuse_entry(section->children.items[last], error,
                         "would share walls/%s.csv with '%s'; name it by its physical number",
                         plain, boundaries[b].name);
        free(other);
    }
    free(plain);
    return distinct;
}

bool read_boundaries(Case *c, Error *error) {
    Entry *section = entry_find(c->document, "boundaries");
    if (!add_partners(section, error))
        return false;
    c->solver.boundary_count = (int)section->children.count;
    c->solver.boundaries = NEW(Boundary, section->children.count);
    for (size_t b = 0; b < section->children.count; b++)
        if (!read_boundary(c, section->children.items[b], &c->solver.boundaries[b], error) ||
            !check_name_fits(section->children.items[b], &c->solver.boundaries[b], error) ||
            !check_names_differ(section, c->solver.boundaries, b, error))
            return false;
    return true;
}

static bool check_variation(Variation variation, Vec3 place, Bound bound, Error *error) {
    double value;
    return !variation.at || formula_evaluate(variation.formula, place, bound, &value, error);
}

bool check_wall_formulas(const Problem *problem, Error *error) {
    bool valid = true;
    for (LocalIndex w = 0; w < problem->wall_count && valid; w++) {
        const Boundary *wall = boundary_at(problem, wall_face(problem, w)->right);
        Vec3 place = face_center(problem->grid, wall_face(problem, w));
        valid = check_variation(wall->temperature, place, BOUND_TEMPERATURE, error);
        for (size_t k = 0; k < LENGTH(wall->velocity) && valid; k++)
            valid = check_variation(wall->velocity[k], place, BOUND_NONE, error);
    }
    return team_agree(problem->team, valid, error);
}
