#include "mesh/import/cgns_tree.h"

#include <string.h>

void cgns_tree_release(CgnsNode *node) {
    for (size_t i = 0; i < node->children.count; i++)
        cgns_tree_release(&node->children.items[i]);
    free(node->children.items);
    free(node->values);
    free(node->text);
    *node = (CgnsNode){0};
}

const CgnsNode *cgns_labelled(const CgnsNode *parent, const char *label) {
    for (size_t i = 0; parent && i < parent->children.count; i++)
        if (strcmp(parent->children.items[i].label, label) == 0)
            return &parent->children.items[i];
    return NULL;
}

const CgnsNode *cgns_named(const CgnsNode *parent, const char *name) {
    for (size_t i = 0; parent && i < parent->children.count; i++)
        if (strcmp(parent->children.items[i].name, name) == 0)
            return &parent->children.items[i];
    return NULL;
}

#ifndef AUGKWP_HAVE_CGNS
bool cgns_tree_read(const char *path, __attribute__((unused)) CgnsNode *root, Error *error) {
    return refuse(
        error, "%s: this augkwp was built without CGNS; install libcgns-dev and build again", path);
}
#else

#include "base/machine.h"

#include <cgns_io.h>
#include <stdint.h>

// What is read, by its parent's label. No label leads back to itself, so links cannot loop.
// clang-format off
static const struct {
    const char *parent, *label, *name; // any name, if null
} wanted[] = {
    {"", "CGNSLibraryVersion_t"},           {"", "CGNSBase_t"},
    {"CGNSBase_t", "Zone_t"},               {"Zone_t", "ZoneType_t"},
    {"Zone_t", "GridCoordinates_t", "GridCoordinates"},
    {"GridCoordinates_t", "DataArray_t"},   {"GridCoordinates_t", "Rind_t"},
    {"Zone_t", "Elements_t"},               {"Elements_t", "IndexRange_t"},
    {"Elements_t", "DataArray_t", "ElementConnectivity"},
    {"Zone_t", "ZoneBC_t"},                 {"ZoneBC_t", "BC_t"},
    {"BC_t", "IndexRange_t"},               {"BC_t", "IndexArray_t", "PointList"},
    {"BC_t", "IndexArray_t", "ElementList"},
    {"BC_t", "GridLocation_t"},             {"BC_t", "FamilyName_t"},
    {"CGNSBase_t", "DimensionalUnits_t"},   {"CGNSBase_t", "DataClass_t"},
    {"Zone_t", "DimensionalUnits_t"},       {"Zone_t", "DataClass_t"},
    {"GridCoordinates_t", "DimensionalUnits_t"}, {"GridCoordinates_t", "DataClass_t"},
    {"DataArray_t", "DimensionalUnits_t"},  {"DataArray_t", "DataClass_t"},
    {"DataArray_t", "DataConversion_t"},
};
// clang-format on

typedef struct {
    const char *path;
    int file;
    double room; // bytes
    Error *error;
} Source;

static bool check(const Source *s, int status) {
    if (status == CGIO_ERR_NONE)
        return true;
    char cause[4 * CGIO_MAX_ERROR_LENGTH] = "";
    cgio_error_message(cause);
    return refuse(s->error, "%s: the CGNS library cannot read it (%s); copy or export it again",
                  s->path, cause);
}

static bool is_wanted(const CgnsNode *parent, const CgnsNode *child) {
    for (size_t i = 0; i < LENGTH(wanted); i++)
        if (strcmp(parent->label, wanted[i].parent) == 0 &&
            strcmp(child->label, wanted[i].label) == 0 &&
            (!wanted[i].name || strcmp(child->name, wanted[i].name) == 0))
            return strcmp(child->label, "CGNSBase_t") != 0 || !cgns_labelled(parent, child->label);
    return false;
}

// Turns values of the stored type into doubles, in place. Going backward, none is overwritten
// before it is read.
static void widen(const char *type, double *values, size_t count) {
    size_t size = type[1] == '4' ? 4 : 8;
    for (size_t i = count; i-- > 0 && strcmp(type, "R8") != 0;) {
        union {
            int32_t narrow;
            int64_t wide;
            float real;
        } stored = {0};
        memcpy(&stored, (char *)values + i * size, size);
        values[i] = type[0] == 'R' ? (double)stored.real
                    : size == 4    ? (double)stored.narrow
                                   : (double)stored.wide;
    }
}

static bool read_data(Source *s, double id, CgnsNode *node) {
    char type[CGNS_NAME_SIZE] = "";
    int rank = 0;
    cgsize_t sizes[CGIO_MAX_DIMENSIONS] = {0};
    if (!check(s, cgio_get_data_type(s->file, id, type)))
        return false;
    bool is_text = strcmp(type, "C1") == 0;
    if (!is_text && !(strlen(type) == 2 && strchr("IR", type[0]) && strchr("48", type[1])))
        return true;
    if (!check(s, cgio_get_dimensions(s->file, id, &rank, sizes)))
        return false;
    double count = rank > 0;
    for (int axis = 0; axis < rank && axis < CGIO_MAX_DIMENSIONS; axis++)
        count *= (double)sizes[axis];
    s->room -= count * sizeof(double);
    if (count < 0 || s->room < 0)
        return refuse(s->error,
                      "%s: '%s' announces %.0f values, more than half of the free memory holds; "
                      "import the mesh on a larger node, or export it again if it is damaged",
                      s->path, node->name, count);
    if (count == 0)
        return true;
    void *data = NEW(double, (size_t)count + 1);
    if (is_text)
        node->text = data;
    else
        node->values = data;
#ifdef AUGKWP_HAVE_CGIO_READ_ALL_DATA
    int status = cgio_read_all_data(s->file, id, data);
#else
    int status = cgio_read_all_data_type(s->file, id, type, data);
#endif
    if (!check(s, status))
        return false;
    node->count = is_text ? 0 : (size_t)count;
    widen(type, node->values, node->count);
    for (size_t end = is_text ? strlen(data) : 0; end > 0 && node->text[end - 1] == ' '; end--)
        node->text[end - 1] = '\0'; // Fortran pads with blanks
    return true;
}

static bool read_children(Source *s, double id, CgnsNode *node) {
    int count = 0;
    if (!check(s, cgio_number_children(s->file, id, &count)))
        return false;
    if (count <= 0)
        return true;
    if ((double)count * sizeof(CgnsNode) > s->room)
        return refuse(s->error, "%s: '%s' is damaged; copy or export it again", s->path,
                      node->name);
    double *ids = NEW(double, (size_t)count);
    bool read = check(s, cgio_children_ids(s->file, id, 1, count, &count, ids));
    for (int i = 0; i < count && read; i++) {
        CgnsNode child = {0};
        read = check(s, cgio_get_name(s->file, ids[i], child.name)) &&
               check(s, cgio_get_label(s->file, ids[i], child.label));
        if (read && is_wanted(node, &child)) {
            read = read_data(s, ids[i], &child) && read_children(s, ids[i], &child);
            PUSH(node->children, child);
        }
        cgio_release_id(s->file, ids[i]);
    }
    free(ids);
    return read;
}

bool cgns_tree_read(const char *path, CgnsNode *root, Error *error) {
    Source s = {path, .room = (double)memory_available() / 2, .error = error};
    if (!check(&s, cgio_open_file(path, CGIO_MODE_READ, CGIO_FILE_NONE, &s.file)))
        return false;
    double id;
    bool read = check(&s, cgio_get_root_id(s.file, &id)) && read_children(&s, id, root);
    cgio_close_file(s.file);
    return read;
}
#endif
