// Gmsh's MSH format, versions 2.2 and 4.1.
#include "mesh/elements.h"
#include "mesh/import/scanner.h"

#include <string.h>

// clang-format off
static const ElementType element_types[] = {
    [1] = {SHAPE_LINE, 2},         [2] = {SHAPE_TRIANGLE, 3},       [3] = {SHAPE_QUADRILATERAL, 4},
    [4] = {SHAPE_TETRAHEDRON, 4},  [5] = {SHAPE_HEXAHEDRON, 8},     [6] = {SHAPE_PRISM, 6},
    [7] = {SHAPE_PYRAMID, 5},      [8] = {SHAPE_LINE, 3},           [9] = {SHAPE_TRIANGLE, 6},
    [10] = {SHAPE_QUADRILATERAL, 9}, [11] = {SHAPE_TETRAHEDRON, 10}, [12] = {SHAPE_HEXAHEDRON, 27},
    [13] = {SHAPE_PRISM, 18},      [14] = {SHAPE_PYRAMID, 14},      [15] = {SHAPE_POINT, 1},
    [16] = {SHAPE_QUADRILATERAL, 8}, [17] = {SHAPE_HEXAHEDRON, 20}, [18] = {SHAPE_PRISM, 15},
    [19] = {SHAPE_PYRAMID, 13},
};
// clang-format on

// Version 4 gives physical groups to geometric entities, not to elements.
typedef struct {
    int64_t dimension, entity;
    int32_t group;
} Membership;

typedef struct {
    Scanner in;
    int version, size_bytes;
    bool binary;
    ARRAY(Membership) memberships;
    Elements *out;
} Reader;

enum { INT = 4, LINE = 2 * MAX_NAME };

static void read_format(Reader *r) {
    double version = scan_real(&r->in);
    r->binary = scan_integer(&r->in, INT) != 0;
    int64_t size_bytes = scan_integer(&r->in, INT);
    r->version = version >= 2 && version < 3 ? 2 : 4;
    r->size_bytes = size_bytes == 4 ? 4 : 8;
    if (r->version == 4 && version != 4.1)
        scanner_refuse(
            &r->in, "MSH version %g is not read; convert it with `gmsh FILE -save -format msh41`",
            version);
    if (r->binary) {
        char rest[LINE];
        scan_line(&r->in, rest, sizeof rest);
        r->in.binary = true;
        if (scan_integer(&r->in, INT) != 1)
            scanner_refuse(&r->in, "the binary data has another byte order, or was copied as text; "
                                   "export the mesh as ASCII");
    }
}

static void read_names(Reader *r) {
    for (size_t left = scan_count(&r->in, INT); left > 0 && !r->in.failed; left--) {
        GroupName name = {.dimension = (int)scan_integer(&r->in, INT)};
        name.group.number = (int32_t)scan_integer(&r->in, INT);
        char line[LINE];
        scan_line(&r->in, line, sizeof line);
        size_t length = strlen(line),
               quotes = length >= 2 && line[0] == '"' && line[length - 1] == '"';
        if (length - 2 * quotes >= MAX_NAME)
            scanner_refuse(&r->in, "a physical name is over %d bytes long; shorten it",
                           MAX_NAME - 1);
        else
            memcpy(name.group.name, line + quotes, length - 2 * quotes);
        PUSH(r->out->names, name);
    }
}

static void skip_reals(Reader *r, int64_t count) {
    for (; count > 0 && !r->in.failed; count--)
        scan_real(&r->in);
}

static int compare_memberships(const void *first, const void *second) {
    const Membership *a = first, *b = second;
    return a->dimension != b->dimension ? COMPARE(a->dimension, b->dimension)
                                        : COMPARE(a->entity, b->entity);
}

static void read_entities(Reader *r) {
    size_t counts[4];
    r->in.binary = r->binary;
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = scan_count(&r->in, r->size_bytes);
    for (int dimension = 0; dimension < 4; dimension++) {
        for (size_t i = 0; i < counts[dimension] && !r->in.failed; i++) {
            int64_t entity = scan_integer(&r->in, INT);
            skip_reals(r, dimension == 0 ? 3 : 6); // the bounding box
            size_t groups = scan_count(&r->in, r->size_bytes);
            if (groups > MAX_OVERLAP)
                scanner_refuse(&r->in, "an entity is in over %d physical groups; remove some",
                               MAX_OVERLAP);
            for (; groups > 0 && !r->in.failed; groups--) {
                Membership m = {dimension, entity,
                                (int32_t)llabs((int32_t)scan_integer(&r->in, INT))};
                PUSH(r->memberships, m);
            }
            for (size_t left = dimension ? scan_count(&r->in, r->size_bytes) : 0; left > 0; left--)
                scan_integer(&r->in, INT); // the bounding entities
        }
    }
    sort(r->memberships.items, r->memberships.count, sizeof(Membership), compare_memberships);
}

static Vec3 read_position(Reader *r) {
    Vec3 position;
    position.x = scan_real(&r->in);
    position.y = scan_real(&r->in);
    position.z = scan_real(&r->in);
    return position;
}

// Version 2 writes a section's count as text, even in a binary file.
static size_t read_count_2(Reader *r) {
    size_t count = scan_count(&r->in, INT);
    char rest[LINE];
    scan_line(&r->in, rest, sizeof rest);
    r->in.binary = r->binary;
    return count;
}

static void read_nodes_2(Reader *r, bool parametric) {
    for (size_t left = read_count_2(r); left > 0 && !r->in.failed; left--) {
        Node node = {.tag = scan_integer(&r->in, INT)};
        node.position = read_position(r);
        PUSH(r->out->nodes, node);
        if (parametric) {
            int64_t dimension = scan_integer(&r->in, INT);
            scan_integer(&r->in, INT);
            skip_reals(r, dimension < 3 ? dimension : 0);
        }
    }
}

// Version 4 opens a section with its blocks, its items, and their least and greatest tags.
static size_t read_block_count(Reader *r) {
    r->in.binary = r->binary;
    size_t blocks = scan_count(&r->in, r->size_bytes);
    for (int i = 0; i < 3; i++)
        scan_integer(&r->in, r->size_bytes);
    return blocks;
}

static void read_nodes_4(Reader *r) {
    for (size_t blocks = read_block_count(r); blocks > 0 && !r->in.failed; blocks--) {
        int64_t dimension = scan_integer(&r->in, INT);
        scan_integer(&r->in, INT);
        bool parametric = scan_integer(&r->in, INT) != 0;
        size_t first = r->out->nodes.count;
        for (size_t left = scan_count(&r->in, r->size_bytes); left > 0 && !r->in.failed; left--)
            PUSH(r->out->nodes, (Node){.tag = scan_integer(&r->in, r->size_bytes)});
        for (size_t i = first; i < r->out->nodes.count; i++) {
            r->out->nodes.items[i].position = read_position(r);
            skip_reals(r, parametric ? dimension : 0);
        }
    }
}

static ElementType read_type(Reader *r) {
    int64_t type = scan_integer(&r->in, INT);
    if (type > 0 && type < (int64_t)LENGTH(element_types))
        return element_types[type];
    scanner_refuse(&r->in,
                   "element type %lld is not of first or second order; mesh with `-order 1`",
                   (long long)type);
    return (ElementType){SHAPE_POINT, 0};
}

static void read_element_nodes(Reader *r, ElementType type, int bytes, Element *element) {
    element->shape = (uint8_t)type.shape;
    r->out->curved |= type.node_count > shapes[type.shape].corner_count;
    for (int k = 0; k < type.node_count; k++) {
        GlobalIndex node = scan_integer(&r->in, bytes);
        if (k < shapes[type.shape].corner_count)
            element->nodes[k] = node;
    }
}

static void read_elements_2(Reader *r) {
    ElementType type = {0};
    size_t tags = 0, left_in_run = 0;
    for (size_t left = read_count_2(r); left > 0 && !r->in.failed; left--, left_in_run--) {
        if (r->binary && left_in_run == 0) {
            type = read_type(r);
            left_in_run = scan_count(&r->in, INT);
            tags = scan_count(&r->in, INT);
        }
        Element element = {.tag = scan_integer(&r->in, INT)};
        if (!r->binary) {
            type = read_type(r);
            tags = scan_count(&r->in, INT);
        }
        for (size_t t = 0; t < tags; t++) {
            int64_t tag = scan_integer(&r->in, INT);
            if (t == 0)
                element.group = (int32_t)llabs((int32_t)tag);
        }
        read_element_nodes(r, type, INT, &element);
        PUSH(r->out->elements, element);
    }
}

// The groups of an entity, or the one group 0.
static int entity_groups(const Reader *r, Membership key, int32_t groups[MAX_OVERLAP]) {
    const Membership *all = r->memberships.items;
    const Membership *m =
        all ? bsearch(&key, all, r->memberships.count, sizeof key, compare_memberships) : NULL;
    groups[0] = 0;
    if (!m)
        return 1;
    while (m > all && compare_memberships(m - 1, &key) == 0)
        m--;
    int count = 0;
    for (;
         m < all + r->memberships.count && compare_memberships(m, &key) == 0 && count < MAX_OVERLAP;
         m++)
        groups[count++] = m->group;
    return count;
}

static void read_elements_4(Reader *r) {
    for (size_t blocks = read_block_count(r); blocks > 0 && !r->in.failed; blocks--) {
        Membership key = {.dimension = scan_integer(&r->in, INT)};
        key.entity = scan_integer(&r->in, INT);
        ElementType type = read_type(r);
        int32_t groups[MAX_OVERLAP];
        int group_count = entity_groups(r, key, groups);
        for (size_t left = scan_count(&r->in, r->size_bytes); left > 0 && !r->in.failed; left--) {
            Element element = {.tag = scan_integer(&r->in, r->size_bytes)};
            read_element_nodes(r, type, r->size_bytes, &element);
            for (int g = 0; g < group_count; g++) {
                element.group = groups[g];
                PUSH(r->out->elements, element);
            }
        }
    }
}

// Returns false for a section that we have no use for.
static bool read_section(Reader *r, const char *name) {
    if (strcmp(name, "MeshFormat") == 0)
        read_format(r);
    else if (strcmp(name, "PhysicalNames") == 0)
        read_names(r);
    else if (strcmp(name, "Entities") == 0 && r->version == 4)
        read_entities(r);
    else if (strcmp(name, "PartitionedEntities") == 0)
        scanner_refuse(
            &r->in,
            "the mesh is partitioned; save it whole, as the solver makes its own partition");
    else if (strcmp(name, "Nodes") == 0 || strcmp(name, "ParametricNodes") == 0)
        r->version == 2 ? read_nodes_2(r, name[0] == 'P') : read_nodes_4(r);
    else if (strcmp(name, "Elements") == 0)
        r->version == 2 ? read_elements_2(r) : read_elements_4(r);
    else
        return false;
    return true;
}

static void close_section(Reader *r, const char *name, bool skip) {
    char line[LINE];
    while (scanner_has_more(&r->in)) {
        Scanner before = r->in;
        scan_line(&r->in, line, sizeof line);
        if (strncmp(line, "$End", 4) == 0 && strcmp(line + 4, name) == 0)
            return;
        if (!skip) {
            r->in = before;
            scanner_refuse(&r->in, "$%s holds more than it announces; export the mesh again", name);
        }
    }
    scanner_refuse(&r->in, "the file ends before $End%s; copy or export it again", name);
}

// Under Mesh.SaveAll, version 2 keeps the groups' names and gives every element the group 0.
static bool has_lost_groups(const Reader *r) {
    bool lost = r->version == 2 && r->out->elements.count > 0;
    for (size_t i = 0; i < r->out->elements.count && lost; i++)
        lost = r->out->elements.items[i].group == 0;
    return lost;
}

bool msh_parse(const char *name, const char *bytes, size_t size, Elements *elements, Error *error) {
    Reader r = {scanner_start(name, bytes, size, error), .out = elements};
    while (scanner_has_more(&r.in)) {
        char line[LINE];
        r.in.binary = false;
        Scanner before = r.in;
        scan_line(&r.in, line, sizeof line);
        if (line[0] != '$' ||
            (!r.version && strcmp(line, "$MeshFormat") != 0 && strcmp(line, "$Comments") != 0)) {
            r.in = before;
            scanner_refuse(&r.in, "expected %s; export the mesh as Gmsh MSH 2.2 or 4.1",
                           r.version ? "a $Section" : "$MeshFormat");
            break;
        }
        close_section(&r, line + 1, !read_section(&r, line + 1));
    }
    free(r.memberships.items);
    if (r.in.failed || !has_lost_groups(&r))
        return !r.in.failed;
    return refuse(error,
                  "%s: %s, as in MSH 2.2 written with Mesh.SaveAll or -save_all; %ssave it without "
                  "that, or as MSH 4.1",
                  name,
                  elements->names.count ? "its physical groups are named but hold no element"
                                        : "its elements are in no physical group",
                  elements->names.count ? "" : "give the gas and every boundary one, and ");
}
