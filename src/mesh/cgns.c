// CGNS through its library: the first base, with structured and unstructured zones. A boundary is
// named after the family of its boundary condition, the condition itself, or its section.
#include "mesh/elements.h"

#ifndef AUGKWP_HAVE_CGNS
bool cgns_read(const char *path, __attribute__((unused)) Elements *elements, Error *error) {
    return refuse(
        error, "%s: this augkwp was built without CGNS; install libcgns-dev and build again", path);
}
#else

#include <cgnslib.h>
#include <string.h>
#include <sys/stat.h>

enum { BASE = 1, NAME_SIZE = 33, FAMILY_SIZE = 20 * NAME_SIZE };

// No real file is compressed to less than a byte for this many values.
enum { MOST_COMPRESSION = 100 };

typedef struct {
    const char *path;
    int file, dimension, coordinates, zone;
    double most_values;
    bool structured;
    cgsize_t extent[3]; // of a structured zone's nodes
    GlobalIndex first_node, node_count;
    size_t first_element;
    Elements *out;
    Error *error;
} Reader;

static bool check(const Reader *r, int status) {
    return status == CG_OK ||
           refuse(r->error, "%s: the CGNS library cannot read it (%s); export the mesh again",
                  r->path, cg_get_error());
}

static bool expect(const Reader *r, bool sound) {
    return sound || refuse(r->error,
                           "%s: the sizes or indices of zone %d are damaged; export the mesh again",
                           r->path, r->zone);
}

static bool is_plausible(const Reader *r, double count) {
    return expect(r, count >= 0 && count <= r->most_values);
}

static bool read_nodes(Reader *r) {
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    const cgsize_t first[] = {1, 1, 1};
    size_t count = (size_t)r->node_count;
    double *x = NEW(double, 3 * count), *y = x + count, *z = y + count;
    bool read = true;
    for (int axis = 0; axis < r->coordinates && axis < 3 && read; axis++)
        read = check(r, cg_coord_read(r->file, BASE, r->zone, names[axis], CGNS_ENUMV(RealDouble),
                                      first, r->extent, x + (size_t)axis * count));
    for (size_t i = 0; i < count && read; i++) {
        read = expect(r, isfinite(x[i] + y[i] + z[i]));
        PUSH(r->out->nodes, (Node){r->first_node + (GlobalIndex)i, {x[i], y[i], z[i]}});
    }
    free(x);
    return read;
}

// Adds the cells, or the faces, between two nodes of a structured zone.
static bool add_lattice(Reader *r, const cgsize_t *from, const cgsize_t *to, int32_t group) {
    static const ShapeKind by_dimension[] = {SHAPE_POINT, SHAPE_LINE, SHAPE_QUADRILATERAL,
                                             SHAPE_HEXAHEDRON};
    GlobalIndex start = r->first_node, stride = 1, strides[3] = {0}, counts[3] = {1, 1, 1};
    int spanned = 0;
    for (int axis = 0; axis < r->dimension; stride *= r->extent[axis++]) {
        GlobalIndex low = from[axis] < to[axis] ? from[axis] : to[axis],
                    high = (GlobalIndex)from[axis] + to[axis] - low;
        if (!expect(r, low >= 1 && high <= r->extent[axis]))
            return false;
        start += (low - 1) * stride;
        if (high > low) {
            strides[spanned] = stride;
            counts[spanned++] = high - low;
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
        PUSH(r->out->elements, element);
    }
    return true;
}

// CGNS names its types by shape and node count, and lists the corners first.
static bool find_shape(const Reader *r, cgsize_t type, Element *element, int *node_count) {
    static const char *const prefixes[SHAPE_COUNT] = {"NODE", "BAR_", "TRI_", "QUAD",
                                                      "TETR", "PYRA", "PENT", "HEXA"};
    const char *name = cg_ElementTypeName((CGNS_ENUMT(ElementType_t))type);
    for (element->shape = 0; element->shape < SHAPE_COUNT; element->shape++)
        if (strncmp(name, prefixes[element->shape], 4) == 0)
            return check(r, cg_npe((CGNS_ENUMT(ElementType_t))type, node_count));
    return refuse(
        r->error,
        "%s: elements of type %s are not read; export tetrahedra, pyramids, prisms and hexahedra",
        r->path, name);
}

static bool add_section(Reader *r, cgsize_t type, cgsize_t first, cgsize_t last, const cgsize_t *at,
                        const cgsize_t *end) {
    bool mixed = type == CGNS_ENUMV(MIXED);
    for (GlobalIndex tag = first; tag <= last; tag++) {
        Element element = {.tag = tag};
        int count = 0;
        if (!expect(r, at < end) || !find_shape(r, mixed ? *at++ : type, &element, &count) ||
            !expect(r, end - at >= count))
            return false;
        r->out->curved |= count > shapes[element.shape].corner_count;
        for (int k = 0; k < shapes[element.shape].corner_count; k++) {
            if (!expect(r, at[k] >= 1 && at[k] <= r->node_count))
                return false;
            element.nodes[k] = r->first_node + at[k] - 1;
        }
        at += count;
        PUSH(r->out->elements, element);
    }
    return true;
}

static bool read_section(Reader *r, int section, bool names_boundary) {
    char name[NAME_SIZE];
    CGNS_ENUMT(ElementType_t) type;
    cgsize_t first, last, size;
    int unused;
    if (!check(r, cg_section_read(r->file, BASE, r->zone, section, name, &type, &first, &last,
                                  &unused, &unused)) ||
        !check(r, cg_ElementDataSize(r->file, BASE, r->zone, section, &size)) ||
        !is_plausible(r, (double)size) || !is_plausible(r, (double)last - (double)first + 1) ||
        (type != CGNS_ENUMV(MIXED) && !find_shape(r, (cgsize_t)type, &(Element){0}, &unused)))
        return false;
    size_t before = r->out->elements.count;
    cgsize_t *nodes = NEW(cgsize_t, (size_t)size),
             *offsets = NEW(cgsize_t, (size_t)(last - first + 2));
    bool read =
        check(r, type == CGNS_ENUMV(MIXED)
                     ? cg_poly_elements_read(r->file, BASE, r->zone, section, nodes, offsets, NULL)
                     : cg_elements_read(r->file, BASE, r->zone, section, nodes, NULL)) &&
        add_section(r, (cgsize_t)type, first, last, nodes, nodes + size);
    for (size_t i = before; i < r->out->elements.count && names_boundary; i++)
        if (shapes[r->out->elements.items[i].shape].dimension == r->dimension - 1)
            r->out->elements.items[i].group = elements_group(r->out, r->dimension - 1, name);
    free(offsets);
    free(nodes);
    return read;
}

// The nodes or faces that a boundary condition applies to.
typedef struct {
    GlobalIndex *sorted;
    size_t count;
    bool is_range, of_nodes;
} Selection;

static bool selects(const Selection *s, GlobalIndex index) {
    if (s->is_range)
        return index >= s->sorted[0] && index <= s->sorted[1];
    return bsearch(&index, s->sorted, s->count, sizeof index, compare_indices) != NULL;
}

static void mark_faces(Reader *r, Selection selection, const cgsize_t *points, int32_t group) {
    selection.sorted = NEW(GlobalIndex, selection.count + 2);
    for (size_t i = 0; i < selection.count; i++)
        selection.sorted[i] = points[i];
    sort(selection.sorted, selection.count, sizeof(GlobalIndex), compare_indices);
    for (size_t i = r->first_element; i < r->out->elements.count; i++) {
        Element *face = &r->out->elements.items[i];
        bool marked = shapes[face->shape].dimension == r->dimension - 1 &&
                      (selection.of_nodes || selects(&selection, face->tag));
        for (int k = 0; k < shapes[face->shape].corner_count && marked && selection.of_nodes; k++)
            marked = selects(&selection, face->nodes[k] - r->first_node + 1);
        face->group = marked ? group : face->group;
    }
    free(selection.sorted);
}

static bool read_condition(Reader *r, int condition) {
    char name[NAME_SIZE], family[FAMILY_SIZE];
    CGNS_ENUMT(BCType_t) kind;
    CGNS_ENUMT(PointSetType_t) set;
    CGNS_ENUMT(DataType_t) normal_type;
    CGNS_ENUMT(GridLocation_t) location;
    cgsize_t count, normals;
    int normal[3], data_sets;
    if (!check(r, cg_boco_info(r->file, BASE, r->zone, condition, name, &kind, &set, &count, normal,
                               &normals, &normal_type, &data_sets)) ||
        !check(r, cg_boco_gridlocation_read(r->file, BASE, r->zone, condition, &location)) ||
        !is_plausible(r, (double)count))
        return false;
    bool has_family = cg_goto(r->file, BASE, "Zone_t", r->zone, "ZoneBC_t", 1, "BC_t", condition,
                              "end") == CG_OK &&
                      cg_famname_read(family) == CG_OK;
    int32_t group = elements_group(r->out, r->dimension - 1, has_family ? family : name);
    bool of_elements = set == CGNS_ENUMV(ElementRange) || set == CGNS_ENUMV(ElementList);
    Selection selection = {.count = (size_t)count,
                           .is_range =
                               set == CGNS_ENUMV(PointRange) || set == CGNS_ENUMV(ElementRange),
                           .of_nodes = location == CGNS_ENUMV(Vertex) && !of_elements};
    if (r->structured && !(selection.is_range && selection.of_nodes))
        return refuse(r->error,
                      "%s: the boundary condition '%s' is not a range of vertices; export it as "
                      "one, or export the mesh unstructured",
                      r->path, name);
    cgsize_t *points = NEW(cgsize_t, 3 * (size_t)count + 6);
    bool read = check(r, cg_boco_read(r->file, BASE, r->zone, condition, points, NULL));
    if (read && r->structured)
        read = add_lattice(r, points, points + r->dimension, group);
    else if (read)
        mark_faces(r, selection, points, group);
    free(points);
    return read;
}

static bool read_zone(Reader *r) {
    char name[NAME_SIZE];
    cgsize_t sizes[9] = {0};
    CGNS_ENUMT(ZoneType_t) type;
    int sections = 0, conditions = 0;
    if (!check(r, cg_zone_read(r->file, BASE, r->zone, name, sizes)) ||
        !check(r, cg_zone_type(r->file, BASE, r->zone, &type)) ||
        !check(r, cg_nsections(r->file, BASE, r->zone, &sections)) ||
        !check(r, cg_nbocos(r->file, BASE, r->zone, &conditions)))
        return false;
    r->structured = type == CGNS_ENUMV(Structured);
    double nodes = 1;
    for (int axis = 0; axis < 3; axis++) {
        r->extent[axis] = axis < (r->structured ? r->dimension : 1) ? sizes[axis] : 1;
        nodes *= (double)r->extent[axis];
    }
    if (!is_plausible(r, nodes))
        return false;
    r->first_node = (GlobalIndex)r->out->nodes.count;
    r->node_count = (GlobalIndex)nodes;
    r->first_element = r->out->elements.count;
    bool read =
        read_nodes(r) && (!r->structured || add_lattice(r, (cgsize_t[]){1, 1, 1}, r->extent, 0));
    for (int section = 1; section <= sections && read; section++)
        read = read_section(r, section, conditions == 0);
    for (int condition = 1; condition <= conditions && read; condition++)
        read = read_condition(r, condition);
    return read;
}

bool cgns_read(const char *path, Elements *elements, Error *error) {
    struct stat status = {0};
    stat(path, &status);
    Reader r = {path, .most_values = MOST_COMPRESSION * (double)status.st_size, .out = elements,
                .error = error};
    elements->group_word = "boundary condition";
    if (!check(&r, cg_open(path, CG_MODE_READ, &r.file)))
        return false;
    char name[NAME_SIZE];
    int zones = 0;
    bool read = check(&r, cg_base_read(r.file, BASE, name, &r.dimension, &r.coordinates)) &&
                check(&r, cg_nzones(r.file, BASE, &zones)) &&
                (r.dimension == 2 || r.dimension == 3 ||
                 refuse(error, "%s: its cells have %d dimensions; export a 2D or 3D mesh", path,
                        r.dimension));
    for (r.zone = 1; r.zone <= zones && read; r.zone++)
        read = read_zone(&r);
    cg_close(r.file);
    if (read && (zones > 1 || r.structured))
        elements_weld(elements);
    return read;
}
#endif
