// The `boundaries` section.
#include "base/text.h"
#include "case/sections.h"

#include <string.h>

static bool check_keys_suit_type(const Entry *entry, BoundaryKind kind, Error *error) {
    static const struct {
        const char *key;
        BoundaryKind kind;
    } owners[] = {{"temperature", BOUNDARY_WALL},
                  {"velocity", BOUNDARY_WALL},
                  {"accommodation", BOUNDARY_WALL},
                  {"state", BOUNDARY_FARFIELD},
                  {"partner", BOUNDARY_PERIODIC}};
    for (size_t i = 0; i < LENGTH(owners); i++) {
        const Entry *given = entry_find(entry, owners[i].key);
        if (given && kind != owners[i].kind)
            return refuse_entry(given, error,
                                "belongs to type %s, not %s; remove it, or change the type",
                                boundary_type_names[owners[i].kind], boundary_type_names[kind]);
    }
    return true;
}

static const Entry *find_or_put(Entry *map, const char *key, const char *fallback) {
    const Entry *entry = entry_find(map, key);
    return entry ? entry : entry_put(map, key, fallback);
}

static bool read_wall(const Case *c, Entry *entry, Boundary *wall, Error *error) {
    const Entry *temperature = entry_find(entry, "temperature");
    wall->accommodation = entry_number(find_or_put(entry, "accommodation", "1"));
    wall->state.velocity = read_vector(find_or_put(entry, "velocity", "[0, 0, 0]"));
    wall->state.theta = c->solver.gas.gas_constant * entry_number(temperature);
    return temperature || wall->accommodation == 0 ||
           refuse_entry(entry, error, "a wall needs its temperature; add it");
}

static bool read_farfield(const Case *c, Entry *entry, Boundary *farfield, Error *error) {
    const Entry *state = find_or_put(entry, "state", "freestream");
    if (state->kind == ENTRY_MAP)
        return read_state(c, state, &farfield->state, error);
    farfield->state = c->solver.freestream;
    return c->solver.has_freestream ||
           refuse_entry(entry, error,
                        "the case has no freestream; add one, or give this boundary a state");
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

static bool read_boundary(const Case *c, Entry *entry, Boundary *boundary, Error *error) {
    *boundary = (Boundary){
        .name = entry->key,
        .kind = (BoundaryKind)entry_choice(entry_find(entry, "type"), boundary_type_names)};
    if (!check_keys_suit_type(entry, boundary->kind, error))
        return false;
    switch (boundary->kind) {
    case BOUNDARY_WALL:
        return read_wall(c, entry, boundary, error);
    case BOUNDARY_FARFIELD:
        return read_farfield(c, entry, boundary, error);
    case BOUNDARY_PERIODIC:
        return read_periodic(entry, boundary, error);
    case BOUNDARY_AXIS:
        return c->axisymmetric ||
               refuse_entry(
                   entry, error,
                   "an axis needs mesh.axisymmetric: true; in planar flow use type symmetry");
    default:
        return true;
    }
}

// A file's name has at most 255 bytes, and a wall's is NAME.csv.part while it is written.
static bool check_name_fits(const Entry *entry, BoundaryKind kind, Error *error) {
    size_t most = kind == BOUNDARY_WALL ? 255 - strlen(".csv.part") : MAX_NAME - 1;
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
    for (size_t b = 0; b < last && distinct && boundaries[last].kind == BOUNDARY_WALL; b++) {
        char *other = text_plain_name(boundaries[b].name);
        distinct =
            boundaries[b].kind != BOUNDARY_WALL || strcmp(plain, other) != 0 ||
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
            !check_name_fits(section->children.items[b], c->solver.boundaries[b].kind, error) ||
            !check_names_differ(section, c->solver.boundaries, b, error))
            return false;
    return true;
}
