// From a file's elements to cells that know their neighbours.
#include "mesh/faces.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "mesh/order.h"

#include <string.h>

// A face of a cell, or an element that marks a face as part of a group.
typedef struct {
    FaceKey key;
    GlobalIndex owner; // the cell, or the marker's index among the elements
    int32_t group;     // a marker's
    int slot;          // MARKER for a group's element
} Facet;

enum { MARKER = MAX_FACES };

static int compare_elements(const void *first, const void *second) {
    const Element *a = first, *b = second;
    return a->shape != b->shape ? COMPARE(a->shape, b->shape)
                                : compare_index_lists(a->nodes, b->nodes, MAX_CORNERS);
}

// Equal faces come together, cells before markers.
static int compare_facets(const void *first, const void *second) {
    const Facet *a = first, *b = second;
    int order = compare_face_keys(a, b);
    if (order == 0)
        order = COMPARE(a->slot == MARKER, b->slot == MARKER);
    if (order == 0)
        order = COMPARE(a->group, b->group);
    return order ? order : COMPARE(a->owner, b->owner);
}

static void turn_over(MeshCell *cell) {
    MeshCell old = *cell;
    const Shape *shape = &shapes[cell->shape];
    for (int k = 0; k < shape->corner_count; k++) {
        cell->corners[k] = old.corners[shape->mirrored[k]];
        cell->nodes[k] = old.nodes[shape->mirrored[k]];
    }
}

static bool make_cell(const char *name, const Elements *in, const Element *element, MeshCell *cell,
                      Error *error) {
    const Shape *shape = &shapes[element->shape];
    long long tag = element->tag;
    *cell = (MeshCell){.shape = element->shape};
    for (int k = 0; k < shape->corner_count; k++) {
        const Node *node = bsearch(&element->nodes[k], in->nodes.items, in->nodes.count,
                                   sizeof(Node), compare_indices);
        if (!node)
            return refuse(error,
                          "%s: element %lld uses node %lld, which the file does not list; export "
                          "the mesh again",
                          name, tag, (long long)element->nodes[k]);
        cell->nodes[k] = node->tag;
        cell->corners[k] = node->position;
    }
    double measure = cell_geometry(cell, false).measure, span = 0;
    for (int k = 1; k < shape->corner_count; k++)
        span = greater(span, norm(subtract(cell->corners[k], cell->corners[0])));
    for (int k = 1; k < shape->corner_count && shape->dimension == 2; k++)
        if (fabs(cell->corners[k].z - cell->corners[0].z) > 1e-6 * span)
            return refuse(
                error,
                "%s: the mesh has no volume cells, and element %lld is not parallel to the x-y "
                "plane; put a 2D mesh in that plane; a body's surface needs a volume mesh of the "
                "gas round it%s",
                name, tag, in->group_word ? "" : ", in a Physical Volume");
    bool flat = !(fabs(measure) > 1e-14 * pow(span, shape->dimension));
    for (int slot = 0; slot < shape->face_count; slot++)
        flat |= !(face_geometry(cell, slot, false).area > 0);
    if (flat)
        return refuse(error, "%s: element %lld at (%g, %g, %g) is collapsed; remesh there", name,
                      tag, cell->corners[0].x, cell->corners[0].y, cell->corners[0].z);
    if (measure < 0)
        turn_over(cell);
    for (int k = 0; k < shape->corner_count && shape->dimension == 2; k++)
        cell->corners[k].z = 0;
    return true;
}

static bool make_cells(const char *name, Elements *in, Mesh *mesh, Error *error) {
    mesh->dimension = elements_dimension(in);
    mesh->unit = in->unit > 0 ? in->unit : 1;
    if (mesh->dimension < 2 || in->nodes.count == 0)
        return refuse(error, "%s: the mesh has no cells; %s", name,
                      in->group_word
                          ? "export the cells of the gas too"
                          : "put the fluid in a Physical Surface (2D) or Physical Volume (3D)");
    sort(in->nodes.items, in->nodes.count, sizeof(Node), compare_indices);
    for (size_t i = 1; i < in->nodes.count; i++)
        if (in->nodes.items[i].tag == in->nodes.items[i - 1].tag)
            return refuse(error, "%s: node %lld is listed twice; export the mesh again", name,
                          (long long)in->nodes.items[i].tag);
    for (size_t i = 0; i < in->elements.count; i++)
        if (shapes[in->elements.items[i].shape].dimension == mesh->dimension)
            element_simplify(&in->elements.items[i]);
    sort(in->elements.items, in->elements.count, sizeof(Element), compare_elements);
    for (size_t i = 0; i < in->elements.count; i++) {
        const Element *element = &in->elements.items[i];
        bool repeat = i > 0 && compare_elements(element, element - 1) == 0; // once for each group
        if (shapes[element->shape].dimension != mesh->dimension || repeat)
            continue;
        MeshCell cell;
        if (!make_cell(name, in, element, &cell, error))
            return false;
        PUSH(mesh->cells, cell);
    }
    mesh->total_cells = (GlobalIndex)mesh->cells.count;
    return true;
}

static Facet *list_facets(const Elements *in, const Mesh *mesh, size_t *count) {
    ARRAY(Facet) facets = {0};
    for (size_t i = 0; i < mesh->cells.count; i++) {
        const MeshCell *cell = &mesh->cells.items[i];
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++)
            PUSH(facets, (Facet){face_key(cell->nodes, &shapes[cell->shape].faces[slot]),
                                 (GlobalIndex)i, 0, slot});
    }
    for (size_t i = 0; i < in->elements.count; i++) {
        const Element *element = &in->elements.items[i];
        if (is_marker(element, mesh->dimension))
            PUSH(facets, (Facet){element_key(element), (GlobalIndex)i, element->group, MARKER});
    }
    sort(facets.items, facets.count, sizeof(Facet), compare_facets);
    *count = facets.count;
    return facets.items;
}

static int32_t find_group(const Elements *in, Mesh *mesh, int32_t number) {
    for (size_t g = 0; g < mesh->groups.count; g++)
        if (mesh->groups.items[g].number == number)
            return (int32_t)g;
    Group group = {.number = number};
    for (size_t i = 0; i < in->names.count; i++)
        if (in->names.items[i].dimension == mesh->dimension - 1 &&
            in->names.items[i].group.number == number)
            group = in->names.items[i].group;
    PUSH(mesh->groups, group);
    return (int32_t)mesh->groups.count - 1;
}

// The patch of the markers that face `cell`. If all face the other way, they serve both sides.
static int find_patch(const Elements *in, Mesh *mesh, const MeshCell *cell, const Facet *markers,
                      size_t count) {
    Patch patch = {0};
    for (int pass = 0; pass < 2 && patch.count == 0; pass++) {
        for (size_t i = 0; i < count && patch.count < MAX_OVERLAP; i++) {
            const Element *marker = &in->elements.items[markers[i].owner];
            if (pass == 0 && marker->one_sided &&
                !holds_index(cell->nodes, shapes[cell->shape].corner_count, marker->behind))
                continue;
            int32_t group = find_group(in, mesh, marker->group);
            if (patch.count == 0 || patch.groups[patch.count - 1] != group)
                patch.groups[patch.count++] = group;
        }
    }
    for (size_t p = 0; p < mesh->patches.count; p++)
        if (memcmp(&mesh->patches.items[p], &patch, sizeof patch) == 0)
            return (int)p;
    PUSH(mesh->patches, patch);
    return (int)mesh->patches.count - 1;
}

// Notes the groups of a face between two cells: `same` is its two sides, then its markers.
static void mark_inner_face(const Elements *in, Mesh *mesh, const Facet *same, size_t count) {
    if (!mesh->inner)
        mesh->inner = NEW(InnerPatches, mesh->cells.count);
    for (int side = 0; side < 2; side++) {
        const Facet *own = &same[side], *other = &same[1 - side];
        int patch = find_patch(in, mesh, &mesh->cells.items[own->owner], same + 2, count - 2);
        mesh->inner[own->owner].own[own->slot] = (uint32_t)patch + 1;
        mesh->inner[other->owner].opposite[other->slot] = (uint32_t)patch + 1;
    }
}

// Joins `count` facets with the same nodes, of which the first is a cell's.
static bool join(const char *name, const Elements *in, Mesh *mesh, const Facet *same, size_t count,
                 Error *error) {
    size_t sides = 1;
    while (sides < count && same[sides].slot != MARKER)
        sides++;
    MeshCell *cell = &mesh->cells.items[same[0].owner];
    FaceGeometry face = face_geometry(cell, same[0].slot, false);
    if (sides == 1 && count == 1 && in->group_word)
        return refuse(error,
                      "%s: the boundary face at (%g, %g, %g) is in no %s; give every boundary one, "
                      "and make blocks meet node to node",
                      name, face.center.x, face.center.y, face.center.z, in->group_word);
    if (sides == 1 && count == 1)
        return refuse(error,
                      "%s: the boundary face at (%g, %g, %g) is in no physical group; add a "
                      "Physical %s(\"name\") for every boundary, and if the face is inside the "
                      "fluid, join the parts with Coherence",
                      name, face.center.x, face.center.y, face.center.z,
                      mesh->dimension == 2 ? "Curve" : "Surface");
    if (count > sides && mesh->patches.count >= MAX_PATCHES)
        return refuse(error, "%s: has over %d boundaries; merge their groups", name, MAX_PATCHES);
    if (sides == 1) {
        cell->neighbors[same[0].slot] =
            boundary_code(find_patch(in, mesh, cell, same + 1, count - 1));
        return true;
    }
    MeshCell *other = &mesh->cells.items[same[1].owner];
    if (sides > 2 || dot(face.normal, face_geometry(other, same[1].slot, false).normal) > 0)
        return refuse(error, "%s: cells overlap at (%g, %g, %g); remesh there", name, face.center.x,
                      face.center.y, face.center.z);
    cell->neighbors[same[0].slot] = same[1].owner;
    cell->neighbor_slots[same[0].slot] = (uint8_t)same[1].slot;
    other->neighbors[same[1].slot] = same[0].owner;
    other->neighbor_slots[same[1].slot] = (uint8_t)same[0].slot;
    if (count > sides)
        mark_inner_face(in, mesh, same, count);
    return true;
}

typedef ARRAY(Mark) Marks;

// Notes the middle of a marker that is no cell's face, unless it has collapsed or lacks a node.
static void note_unmatched(const Elements *in, int dimension, const Facet *marker, Marks *marks) {
    int size = face_key_size(marker->key);
    Mark mark = {.label = marker->group};
    for (int k = 0; k < size; k++) {
        const Node *node = bsearch(&marker->key.nodes[k], in->nodes.items, in->nodes.count,
                                   sizeof(Node), compare_indices);
        if (!node)
            return;
        mark.position = add_scaled(mark.position, 1.0 / size, node->position);
    }
    mark.position.z = dimension == 2 ? 0 : mark.position.z;
    if (size >= dimension)
        PUSH(*marks, mark);
}

// Unmatched markers outside the gas bound a part that was not saved. Those inside it are a wall
// that the mesher did not know of.
static bool count_loose_faces(const char *name, const Elements *in, Mesh *mesh, Marks *unmatched,
                              Error *error) {
    if (!unmatched->items)
        return true;
    size_t count = keep_marks_in_gas(mesh, unmatched->items, unmatched->count);
    for (size_t i = 0; i < count; i++) {
        if (mesh->groups.count >= MAX_PATCHES)
            return refuse(error, "%s: has over %d boundaries; merge their groups", name,
                          MAX_PATCHES);
        int32_t group = find_group(in, mesh, unmatched->items[i].label);
        mesh->groups.items[group].loose_faces++;
    }
    return true;
}

bool mesh_connect(const char *name, Elements *elements, Mesh *mesh, Error *error) {
    if (!make_cells(name, elements, mesh, error))
        return false;
    order_cells(mesh->cells.items, mesh->cells.count, mesh->dimension);
    size_t count;
    Facet *facets = list_facets(elements, mesh, &count);
    Marks unmatched = {0};
    bool joined = true;
    for (size_t first = 0, end = 0; first < count && joined; first = end) {
        while (end < count && compare_face_keys(&facets[first], &facets[end]) == 0)
            end++;
        if (facets[first].slot != MARKER)
            joined = join(name, elements, mesh, facets + first, end - first, error);
        for (size_t i = first; i < end && facets[first].slot == MARKER; i++)
            note_unmatched(elements, mesh->dimension, &facets[i], &unmatched);
    }
    joined = joined && count_loose_faces(name, elements, mesh, &unmatched, error);
    free(unmatched.items);
    free(facets);
    return joined;
}
