// A face's group is named after the family of its boundary condition, the condition itself, or,
// if it has none, its section.
#include "base/text.h"
#include "mesh/faces.h"
#include "mesh/import/cgns_reader.h"

#include <string.h>

typedef struct {
    const CgnsZone *zone;
    const CgnsNode *node, *points;
    const char *name;
    const char *type;     // empty if it leaves that to its family
    const char *location; // of the points: Vertex, FaceCenter, IFaceCenter and so on
    bool is_range, has_family;
    int32_t group;
} Condition;

typedef struct {
    CgnsReader *reader;
    int dimension; // of the cells
    ARRAY(Condition) conditions;
    ListedVertices vertices;
    bool counts_vertices; // in ranges at FaceCenter
} Boundaries;

static Condition describe(const CgnsZone *zone, const CgnsNode *node) {
    static const char *const sets[] = {"PointRange", "ElementRange", "PointList", "ElementList"};
    const char *family = cgns_text(cgns_labelled(node, "FamilyName_t"));
    Condition c = {zone,
                   node,
                   NULL,
                   *family ? family : node->name,
                   cgns_text(node),
                   cgns_text(cgns_labelled(node, "GridLocation_t")),
                   .has_family = *family != '\0'};
    if (strncmp(c.type, "BC", 2) != 0 && (*family || strcmp(c.type, "UserDefined") != 0))
        c.type = "";
    c.location = *c.location ? c.location : "Vertex";
    for (size_t i = 0; i < LENGTH(sets) && !c.points; i++) {
        c.points = cgns_named(node, sets[i]);
        c.is_range = i < 2;
        if (c.points && i % 2 && strcmp(c.location, "Vertex") == 0)
            c.location = "FaceCenter";
    }
    return c;
}

static void list_conditions(Boundaries *b) {
    for (size_t z = 0; z < b->reader->zones.count; z++) {
        const CgnsZone *zone = &b->reader->zones.items[z];
        const CgnsNode *all = cgns_labelled(zone->node, "ZoneBC_t");
        for (size_t i = 0; all && i < all->children.count; i++)
            if (strcmp(all->children.items[i].label, "BC_t") == 0)
                PUSH(b->conditions, describe(zone, &all->children.items[i]));
    }
}

static int broad_kind(const char *type) {
    return strstr(type, "BCWall") ? 1 : strstr(type, "BCSymmetry") ? 2 : 0;
}

// A name is unique only in its zone: one block's Jlo may be a wall and the next one's a mirror. A
// family is meant as one boundary, and may mix kinds of wall, or an inflow and an outflow.
static bool are_unlike(const Condition *a, const Condition *b) {
    return *a->type && *b->type &&
           (a->has_family && b->has_family ? broad_kind(a->type) != broad_kind(b->type)
                                           : strcmp(a->type, b->type) != 0);
}

static int32_t condition_group(const Boundaries *b, const Condition *c) {
    bool differs = false;
    for (size_t i = 0; i < b->conditions.count && !differs; i++) {
        const Condition *other = &b->conditions.items[i];
        differs = strcmp(other->name, c->name) == 0 && are_unlike(c, other);
    }
    char *name = differs ? text_format("%s_%s", c->name, c->type) : text_copy(c->name);
    int32_t group = elements_group(b->reader->out, b->dimension - 1, name);
    free(name);
    return group;
}

// Puts the faces of the zone's sections in groups of those names, but for the sorted `taken`.
static void name_by_sections(const Boundaries *b, const CgnsZone *zone, const FaceKey *taken,
                             size_t count) {
    Elements *out = b->reader->out;
    for (size_t s = 0; s < zone->sections.count; s++) {
        const CgnsSection *section = &zone->sections.items[s];
        int32_t group = 0;
        for (size_t i = section->first; i < section->end; i++) {
            Element *face = &out->elements.items[i];
            if (shapes[face->shape].dimension != b->dimension - 1 || face->group)
                continue;
            FaceKey key = element_key(face);
            if (count && bsearch(&key, taken, count, sizeof key, compare_face_keys))
                continue;
            group = group ? group : elements_group(out, b->dimension - 1, section->name);
            face->group = group;
        }
    }
}

// A case may give a group by its number, so the order is fixed: zone by zone, the conditions or,
// in a zone that has none, the sections.
static void number_groups(Boundaries *b) {
    size_t next = 0;
    for (size_t z = 0; z < b->reader->zones.count; z++) {
        const CgnsZone *zone = &b->reader->zones.items[z];
        size_t first = next;
        for (; next < b->conditions.count && b->conditions.items[next].zone == zone; next++)
            b->conditions.items[next].group = condition_group(b, &b->conditions.items[next]);
        if (next == first)
            name_by_sections(b, zone, NULL, 0);
    }
}

static void name_the_rest(const Boundaries *b) {
    const Elements *out = b->reader->out;
    ARRAY(FaceKey) taken = {0};
    for (size_t i = 0; i < out->elements.count; i++)
        if (is_marker(&out->elements.items[i], b->dimension))
            PUSH(taken, element_key(&out->elements.items[i]));
    sort(taken.items, taken.count, sizeof(FaceKey), compare_face_keys);
    for (size_t z = 0; z < b->reader->zones.count; z++)
        name_by_sections(b, &b->reader->zones.items[z], taken.items, taken.count);
    free(taken.items);
}

static bool is_at(const Condition *c, const char *location) {
    return strcmp(c->location, location) == 0;
}

static bool is_at_any_face(const Condition *c) {
    return is_at(c, "FaceCenter") || is_at(c, "EdgeCenter");
}

static bool check_points(const Boundaries *b, const Condition *c) {
    size_t axes = (size_t)c->zone->axes, count = c->points ? c->points->count : 0;
    bool sound = cgns_has_indices(c->points, count, 1, CGNS_MOST_INDEX) &&
                 (c->is_range ? count == 2 * axes : count % axes == 0);
    for (size_t i = 0; i < count && sound && (c->zone->structured || is_at(c, "Vertex")); i++)
        sound = c->points->values[i] <= (double)c->zone->extent[i % axes];
    return cgns_expect(b->reader, c->zone, c->node->name, sound);
}

typedef struct {
    GlobalIndex low[3], high[3];
} Range;

// Between two of the condition's points.
static Range range_of(const Condition *c, size_t from, size_t to) {
    Range range = {{1, 1, 1}, {1, 1, 1}};
    size_t axes = (size_t)c->zone->axes;
    for (size_t axis = 0; axis < axes; axis++) {
        double a = c->points->values[from * axes + axis], b = c->points->values[to * axes + axis];
        range.low[axis] = (GlobalIndex)lesser(a, b);
        range.high[axis] = (GlobalIndex)greater(a, b);
    }
    return range;
}

// Some exporters mark a range FaceCenter but count vertices. Only then can it run to the last one.
static bool counts_vertices(const Condition *c) {
    if (!c->zone->structured || !c->is_range || !is_at_any_face(c))
        return false;
    Range range = range_of(c, 0, 1);
    for (int axis = 0; axis < 3; axis++)
        if (range.low[axis] < range.high[axis] && range.high[axis] == c->zone->extent[axis])
            return true;
    return false;
}

// The axis normal to a range of faces, or -1. Along it a range counts vertices, and along the
// others cells, of which a thin zone has just one.
static int normal_axis(const Condition *c, Range range) {
    if (c->location[0] >= 'I' && c->location[0] <= 'K' && !strcmp(c->location + 1, "FaceCenter"))
        return c->location[0] - 'I';
    int normal = -1, best = 0;
    for (int axis = 0; axis < 3 && c->is_range && is_at_any_face(c); axis++) {
        GlobalIndex at = range.low[axis], extent = c->zone->extent[axis];
        if (range.high[axis] > at || extent == 1 || (at > 1 && at < extent))
            continue;
        int likelihood = at == extent ? 3 : extent > 2 ? 2 : 1;
        normal = likelihood > best ? axis : likelihood == best ? -1 : normal;
        best = likelihood > best ? likelihood : best;
    }
    return normal;
}

// From the indices of faces to those of their vertices.
static bool widen_to_vertices(const Boundaries *b, const Condition *c, Range *range) {
    int normal = normal_axis(c, *range);
    if (normal < 0)
        return refuse(b->reader->error,
                      "%s: in zone '%s', the indices of '%s' at %s do not tell which faces they "
                      "mean; export the boundary conditions as ranges of vertices",
                      b->reader->name, c->zone->node->name, c->node->name, c->location);
    bool sound = range->low[normal] == range->high[normal];
    for (int axis = 0; axis < 3; axis++) {
        range->high[axis] += axis != normal && c->zone->extent[axis] > 1;
        sound &= range->high[axis] <= c->zone->extent[axis];
    }
    return cgns_expect(b->reader, c->zone, c->node->name, sound);
}

static bool add_structured_faces(const Boundaries *b, const Condition *c) {
    bool of_vertices =
        c->is_range && (is_at(c, "Vertex") || (b->counts_vertices && is_at_any_face(c)));
    size_t count = c->is_range ? 1 : c->points->count / (size_t)c->zone->axes;
    for (size_t i = 0; i < count; i++) {
        Range range = range_of(c, i, i + c->is_range);
        if (!of_vertices && !widen_to_vertices(b, c, &range))
            return false;
        int spanned = 0;
        for (int axis = 0; axis < 3; axis++)
            spanned += range.high[axis] > range.low[axis];
        if (spanned == b->dimension - 1)
            cgns_add_lattice(b->reader->out, c->zone, range.low, range.high, c->group);
    }
    return true;
}

static void add_vertices(Boundaries *b, const Condition *c) {
    const CgnsZone *zone = c->zone;
    size_t count = c->is_range ? 1 : c->points->count / (size_t)zone->axes;
    for (size_t i = 0; i < count; i++) {
        Range range = range_of(c, i, i + c->is_range);
        GlobalIndex row =
            ((range.low[2] - 1) * zone->extent[1] + range.low[1] - 1) * zone->extent[0];
        for (GlobalIndex at = range.low[0]; at <= range.high[0]; at++)
            PUSH(b->vertices, (ListedVertex){zone->first_node + row + at - 1, c->group});
    }
}

// Each face is listed again, so that one under two conditions is in both groups.
static void add_elements(const Boundaries *b, const Condition *c) {
    Elements *out = b->reader->out;
    size_t count = c->points->count;
    GlobalIndex *tags = NEW(GlobalIndex, count);
    for (size_t i = 0; i < count; i++)
        tags[i] = (GlobalIndex)c->points->values[i];
    sort(tags, count, sizeof *tags, compare_indices);
    for (size_t s = 0; s < c->zone->sections.count; s++) {
        const CgnsSection *section = &c->zone->sections.items[s];
        for (size_t i = section->first; i < section->end; i++) {
            Element face = out->elements.items[i];
            face.group = c->group;
            if (is_marker(&face, b->dimension) &&
                (c->is_range ? face.tag >= tags[0] && face.tag <= tags[1]
                             : !!bsearch(&face.tag, tags, count, sizeof *tags, compare_indices)))
                PUSH(out->elements, face);
        }
    }
    free(tags);
}

static bool add_condition(Boundaries *b, const Condition *c) {
    if (c->zone->structured && (c->is_range || !is_at(c, "Vertex")))
        return add_structured_faces(b, c);
    if (is_at(c, "Vertex"))
        add_vertices(b, c);
    else
        add_elements(b, c);
    return true;
}

bool cgns_read_boundaries(CgnsReader *r, const GlobalIndex *twins) {
    Boundaries b = {r, elements_dimension(r->out)};
    list_conditions(&b);
    number_groups(&b);
    bool read = true;
    for (size_t i = 0; i < b.conditions.count && read; i++) {
        read = check_points(&b, &b.conditions.items[i]);
        b.counts_vertices |= read && counts_vertices(&b.conditions.items[i]);
    }
    for (size_t i = 0; i < b.conditions.count && read; i++)
        read = add_condition(&b, &b.conditions.items[i]);
    read = read && mark_listed_faces(r->name, &b.vertices, twins, r->out, r->error);
    if (read)
        name_the_rest(&b);
    free(b.vertices.items);
    free(b.conditions.items);
    return read;
}
