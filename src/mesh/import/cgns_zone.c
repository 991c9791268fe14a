// A CGNS zone's nodes, their unit of length, and its elements.
#include "mesh/import/cgns_reader.h"

#include <string.h>

enum { MIXED = 20, PYRA_13 = 21, NGON = 22, NFACE = 23, UNIT_NAME = 32 };

// By the standard's ElementType_t. The corners come first.
// clang-format off
static const ElementType element_types[] = {
    [2] = {SHAPE_POINT, 1},
    {SHAPE_LINE, 2}, {SHAPE_LINE, 3}, {SHAPE_TRIANGLE, 3}, {SHAPE_TRIANGLE, 6},
    {SHAPE_QUADRILATERAL, 4}, {SHAPE_QUADRILATERAL, 8}, {SHAPE_QUADRILATERAL, 9},
    {SHAPE_TETRAHEDRON, 4}, {SHAPE_TETRAHEDRON, 10}, {SHAPE_PYRAMID, 5}, {SHAPE_PYRAMID, 14},
    {SHAPE_PRISM, 6}, {SHAPE_PRISM, 15}, {SHAPE_PRISM, 18},
    {SHAPE_HEXAHEDRON, 8}, {SHAPE_HEXAHEDRON, 20}, {SHAPE_HEXAHEDRON, 27},
    [PYRA_13] = {SHAPE_PYRAMID, 13},
    [24] = {SHAPE_LINE, 4}, {SHAPE_TRIANGLE, 9}, {SHAPE_TRIANGLE, 10},
    {SHAPE_QUADRILATERAL, 12}, {SHAPE_QUADRILATERAL, 16},
    {SHAPE_TETRAHEDRON, 16}, {SHAPE_TETRAHEDRON, 20},
    {SHAPE_PYRAMID, 21}, {SHAPE_PYRAMID, 29}, {SHAPE_PYRAMID, 30},
    {SHAPE_PRISM, 24}, {SHAPE_PRISM, 38}, {SHAPE_PRISM, 40},
    {SHAPE_HEXAHEDRON, 32}, {SHAPE_HEXAHEDRON, 56}, {SHAPE_HEXAHEDRON, 64},
    [40] = {SHAPE_LINE, 5}, {SHAPE_TRIANGLE, 12}, {SHAPE_TRIANGLE, 15},
    {SHAPE_QUADRILATERAL, 16}, {SHAPE_QUADRILATERAL, 25},
    {SHAPE_TETRAHEDRON, 22}, {SHAPE_TETRAHEDRON, 34}, {SHAPE_TETRAHEDRON, 35},
    {SHAPE_PYRAMID, 29}, {SHAPE_PYRAMID, 50}, {SHAPE_PYRAMID, 55},
    {SHAPE_PRISM, 33}, {SHAPE_PRISM, 66}, {SHAPE_PRISM, 75},
    {SHAPE_HEXAHEDRON, 44}, {SHAPE_HEXAHEDRON, 98}, {SHAPE_HEXAHEDRON, 125},
};

static const struct {
    const char *name;
    double metres;
} length_units[] = {
    {"Meter", 1}, {"Centimeter", 0.01}, {"Millimeter", 0.001}, {"Foot", 0.3048}, {"Inch", 0.0254},
    {"", 1}, {"Null", 1}, {"UserDefined", 1},
};
// clang-format on

bool cgns_has_indices(const CgnsNode *node, size_t count, GlobalIndex least, GlobalIndex most) {
    bool sound = node && node->count >= count;
    for (size_t i = 0; i < count && sound; i++)
        sound = node->values[i] >= (double)least && node->values[i] <= (double)most &&
                node->values[i] == floor(node->values[i]);
    return sound;
}

// What a coordinate array says of itself, or else the nearest of its ancestors.
static const char *inherited(const CgnsReader *r, const CgnsZone *zone, const CgnsNode *array,
                             const char *label) {
    const CgnsNode *line[] = {array, cgns_named(zone->node, "GridCoordinates"), zone->node,
                              r->base};
    for (size_t i = 0; i < LENGTH(line); i++)
        if (cgns_labelled(line[i], label))
            return cgns_text(cgns_labelled(line[i], label));
    return "";
}

// A length in metres is (stored + offset) * unit. Arrays that state no unit have 1.
static bool find_unit(const CgnsReader *r, const CgnsZone *zone, const CgnsNode *array,
                      double *unit, double *offset) {
    const char *class = inherited(r, zone, array, "DataClass_t"),
               *units = inherited(r, zone, array, "DimensionalUnits_t");
    *unit = 1;
    *offset = 0;
    if (strcmp(class, "NormalizedByUnknownDimensional") == 0 ||
        strcmp(class, "NondimensionalParameter") == 0)
        return true;
    const char *length = strlen(units) > UNIT_NAME ? units + UNIT_NAME : ""; // after that of mass
    size_t letters = strcspn(length, " "), u = 0;
    while (u < LENGTH(length_units) && (strlen(length_units[u].name) != letters ||
                                        strncmp(length_units[u].name, length, letters) != 0))
        u++;
    if (u == LENGTH(length_units))
        return refuse(r->error, "%s: '%.*s' is not one of CGNS's units of length; export in metres",
                      r->name, (int)letters, length);
    *unit = length_units[u].metres;
    const CgnsNode *conversion = cgns_labelled(array, "DataConversion_t");
    if (!conversion || strcmp(class, "NormalizedByDimensional") != 0)
        return true;
    if (!cgns_expect(r, zone, conversion->name,
                     conversion->count == 2 && isnormal(*unit * conversion->values[0]) &&
                         conversion->values[0] > 0))
        return false;
    *unit *= conversion->values[0];
    *offset = conversion->values[1] / conversion->values[0];
    return true;
}

// The array may have layers of rind, which are ghosts, round the zone's own vertices.
static bool read_coordinate(CgnsReader *r, const CgnsZone *zone, int axis, double **values) {
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    const CgnsNode *grid = cgns_named(zone->node, "GridCoordinates"),
                   *array = cgns_named(grid, names[axis]), *rind = cgns_labelled(grid, "Rind_t");
    size_t before[3] = {0}, size[3];
    double stored = 1, unit, offset;
    if (!cgns_expect(r, zone, "Rind",
                     !rind || cgns_has_indices(rind, 2 * (size_t)zone->axes, 0, CGNS_MOST_INDEX)))
        return false;
    for (size_t a = 0; a < 3; a++) {
        size[a] = (size_t)zone->extent[a];
        if (rind && a < (size_t)zone->axes) {
            before[a] = (size_t)rind->values[2 * a];
            size[a] += before[a] + (size_t)rind->values[2 * a + 1];
        }
        stored *= (double)size[a];
    }
    if (!cgns_expect(r, zone, names[axis], array && (double)array->count == stored) ||
        !find_unit(r, zone, array, &unit, &offset))
        return false;
    if (r->out->unit != 0 && r->out->unit != unit)
        return refuse(r->error,
                      "%s: %s of zone '%s' is in units of %g m, and others are in units of %g m; "
                      "export all in one unit",
                      r->name, names[axis], zone->node->name, unit, r->out->unit);
    r->out->unit = unit;
    double *next = *values = NEW(double, array->count);
    for (size_t k = before[2]; k < before[2] + (size_t)zone->extent[2]; k++)
        for (size_t j = before[1]; j < before[1] + (size_t)zone->extent[1]; j++)
            for (size_t i = before[0]; i < before[0] + (size_t)zone->extent[0]; i++) {
                double value = array->values[(k * size[1] + j) * size[0] + i];
                *next++ = offset != 0 ? value + offset : value; // which keeps the sign of zero
            }
    return true;
}

static bool read_nodes(CgnsReader *r, CgnsZone *zone) {
    double *x = NULL, *y = NULL, *z = NULL;
    bool read = read_coordinate(r, zone, 0, &x) && read_coordinate(r, zone, 1, &y) &&
                (r->base->values[1] == 2 || read_coordinate(r, zone, 2, &z));
    zone->first_node = (GlobalIndex)r->out->nodes.count;
    zone->node_count = read ? zone->extent[0] * zone->extent[1] * zone->extent[2] : 0;
    for (GlobalIndex i = 0; i < zone->node_count && read; i++) {
        Node node = {zone->first_node + i, {x[i], y[i], z ? z[i] : 0}};
        read = isfinite(norm(node.position)) ||
               refuse(r->error, "%s: a coordinate of zone '%s' is not finite; mesh it again",
                      r->name, zone->node->name);
        PUSH(r->out->nodes, node);
    }
    free(x);
    free(y);
    free(z);
    return read;
}

void cgns_add_lattice(Elements *out, const CgnsZone *zone, const GlobalIndex low[3],
                      const GlobalIndex high[3], int32_t group) {
    static const ShapeKind by_dimension[] = {SHAPE_POINT, SHAPE_LINE, SHAPE_QUADRILATERAL,
                                             SHAPE_HEXAHEDRON};
    GlobalIndex start = zone->first_node, stride = 1, strides[3] = {0}, counts[3] = {1, 1, 1};
    int spanned = 0;
    for (int axis = 0; axis < 3; stride *= zone->extent[axis++]) {
        start += (low[axis] - 1) * stride;
        if (high[axis] > low[axis]) {
            strides[spanned] = stride;
            counts[spanned++] = high[axis] - low[axis];
        }
    }
    for (GlobalIndex i = 0; i < counts[0] * counts[1] * counts[2]; i++) {
        GlobalIndex at = start + i % counts[0] * strides[0] +
                         i / counts[0] % counts[1] * strides[1] +
                         i / counts[0] / counts[1] * strides[2];
        Element element = {.tag = i + 1, .group = group, .shape = (uint8_t)by_dimension[spanned]};
        for (int k = 0; k < 1 << spanned; k++) // corners go round each square
            element.nodes[k] = at + ((k ^ k >> 1) & 1) * strides[0] + (k >> 1 & 1) * strides[1] +
                               (k >> 2) * strides[2];
        PUSH(out->elements, element);
    }
}

// Version 3.0 alone put PYRA_13 at 13, and the types from there to MIXED one later.
static size_t type_number(const CgnsReader *r, double stored) {
    bool is_shifted = r->version > 2.999 && r->version < 3.099 && stored >= 13 && stored < NGON;
    return !is_shifted ? (size_t)stored : stored == 13 ? PYRA_13 : (size_t)stored - 1;
}

static bool find_type(const CgnsReader *r, const CgnsNode *section, size_t number,
                      ElementType *type) {
    if (number == NGON || number == NFACE)
        return refuse(r->error,
                      "%s: section '%s' holds polyhedra (NGON_n, NFACE_n), which are not read; "
                      "export tetrahedra, pyramids, prisms and hexahedra",
                      r->name, section->name);
    *type = element_types[number < LENGTH(element_types) ? number : 0];
    return type->node_count > 0 ||
           refuse(r->error, "%s: section '%s' has the unknown element type %zu; export it again",
                  r->name, section->name, number);
}

// In a MIXED section each element begins with its type, so no offsets are needed.
static bool read_section(CgnsReader *r, CgnsZone *zone, const CgnsNode *section) {
    const CgnsNode *range = cgns_labelled(section, "IndexRange_t"),
                   *list = cgns_named(section, "ElementConnectivity");
    size_t size = list ? list->count : 0, at = 0, first = r->out->elements.count;
    if (!cgns_expect(r, zone, section->name,
                     cgns_has_indices(section, 1, 0, CGNS_MOST_INDEX) &&
                         cgns_has_indices(range, 2, 0, CGNS_MOST_INDEX)))
        return false;
    size_t number = type_number(r, section->values[0]);
    ElementType type = {0};
    if ((number != MIXED && !find_type(r, section, number, &type)) ||
        !cgns_expect(r, zone, section->name,
                     size == 0 || cgns_has_indices(list, size, 1, CGNS_MOST_INDEX)))
        return false;
    for (GlobalIndex tag = (GlobalIndex)range->values[0]; tag <= (GlobalIndex)range->values[1];
         tag++) {
        if (!cgns_expect(r, zone, section->name, at < size) ||
            (number == MIXED &&
             !find_type(r, section, type_number(r, list->values[at++]), &type)) ||
            !cgns_expect(r, zone, section->name, size - at >= (size_t)type.node_count))
            return false;
        Element element = {.tag = tag, .shape = (uint8_t)type.shape};
        r->out->curved |= type.node_count > shapes[type.shape].corner_count;
        for (int k = 0; k < shapes[type.shape].corner_count; k++) {
            GlobalIndex node = (GlobalIndex)list->values[at + (size_t)k];
            if (!cgns_expect(r, zone, section->name, node <= zone->node_count))
                return false;
            element.nodes[k] = zone->first_node + node - 1;
        }
        at += (size_t)type.node_count;
        PUSH(r->out->elements, element);
    }
    PUSH(zone->sections, (CgnsSection){section->name, first, r->out->elements.count});
    return true;
}

bool cgns_read_zone(CgnsReader *r, CgnsZone *zone) {
    const CgnsNode *node = zone->node;
    zone->structured = strcmp(cgns_text(cgns_labelled(node, "ZoneType_t")), "Unstructured") != 0;
    zone->axes = zone->structured ? (int)r->base->values[0] : 1;
    if (!cgns_expect(r, zone, "VertexSize",
                     cgns_has_indices(node, (size_t)zone->axes, 1, CGNS_MOST_INDEX)))
        return false;
    for (int axis = 0; axis < 3; axis++)
        zone->extent[axis] = axis < zone->axes ? (GlobalIndex)node->values[axis] : 1;
    bool read = read_nodes(r, zone);
    if (read && zone->structured)
        cgns_add_lattice(r->out, zone, (GlobalIndex[]){1, 1, 1}, zone->extent, 0);
    for (size_t i = 0; i < node->children.count && read; i++)
        if (strcmp(node->children.items[i].label, "Elements_t") == 0)
            read = read_section(r, zone, &node->children.items[i]);
    return read;
}
