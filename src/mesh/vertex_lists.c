#include "mesh/vertex_lists.h"

#include "mesh/faces.h"

// A list that holds all the corners of a cell's face.
typedef struct {
    const CellFace *face;
    int32_t group;
    bool is_inner, is_sure;
} Claim;

typedef struct {
    const char *name;
    const ListedVertices *vertices;
    const GlobalIndex *twins;
    ARRAY(FaceKey) listed, marked; // the faces that the file lists, and those in a group
    ARRAY(Claim) claims;           // those on one face come together
    ListedVertices accounted;      // the twins of the corners of sure claims
    Elements *elements;
    Error *error;
} Survey;

static int compare_vertices(const void *first, const void *second) {
    const ListedVertex *a = first, *b = second;
    return a->node != b->node ? COMPARE(a->node, b->node) : COMPARE(a->group, b->group);
}

static bool lists(const ListedVertices *vertices, GlobalIndex node, int32_t group) {
    return vertices->count && bsearch(&(ListedVertex){node, group}, vertices->items,
                                      vertices->count, sizeof(ListedVertex), compare_vertices);
}

static bool holds_key(const FaceKey *keys, size_t count, FaceKey key) {
    return count && bsearch(&key, keys, count, sizeof key, compare_face_keys);
}

static void collect_face_elements(Survey *s) {
    int dimension = elements_dimension(s->elements);
    for (size_t i = 0; i < s->elements->elements.count; i++) {
        const Element *face = &s->elements->elements.items[i];
        if (shapes[face->shape].dimension == dimension - 1)
            PUSH(s->listed, element_key(face));
        if (is_marker(face, dimension))
            PUSH(s->marked, element_key(face));
    }
    sort(s->listed.items, s->listed.count, sizeof(FaceKey), compare_face_keys);
    sort(s->marked.items, s->marked.count, sizeof(FaceKey), compare_face_keys);
}

// The first entry of a node that some list holds, or null.
static const ListedVertex *first_entry(const ListedVertices *vertices, GlobalIndex node) {
    const ListedVertex *entry =
        bsearch(&node, vertices->items, vertices->count, sizeof *entry, compare_indices);
    while (entry && entry > vertices->items && entry[-1].node == node)
        entry--;
    return entry;
}

static void claim_face(Survey *s, const CellFace *face, bool is_inner) {
    const ListedVertex *end = s->vertices->items + s->vertices->count;
    GlobalIndex corner = face->own.nodes[0];
    size_t before = s->claims.count;
    for (const ListedVertex *v = first_entry(s->vertices, corner);
         v && v < end && v->node == corner; v++) {
        bool held = s->claims.count == before || v[-1].group != v->group;
        for (int k = 1; k < face_key_size(face->own) && held; k++)
            held = lists(s->vertices, face->own.nodes[k], v->group);
        if (held)
            PUSH(s->claims, (Claim){face, v->group, is_inner});
    }
    if (s->claims.count != before + 1 || is_inner)
        return;
    s->claims.items[before].is_sure = true;
    for (int k = 0; k < face_key_size(face->welded); k++)
        PUSH(s->accounted, (ListedVertex){face->welded.nodes[k], s->claims.items[before].group});
}

// Lists may claim the faces round a block, and those inside it that the file lists. Returns for
// each node whether it is on such a face.
static bool *make_claims(Survey *s, const CellFaces *faces) {
    bool *on_face = NEW(bool, s->elements->nodes.count);
    for (size_t i = 0; i < faces->count; i++) {
        const CellFace *face = &faces->items[i];
        size_t sides;
        const CellFace *pair = find_cell_faces(faces, face->welded, &sides);
        if (sides == 2 && compare_face_keys(&pair[0].own, &pair[1].own) == 0 &&
            !holds_key(s->listed.items, s->listed.count, face->own))
            continue;
        for (int k = 0; k < face_key_size(face->welded); k++)
            on_face[face->welded.nodes[k]] = true;
        if (!holds_key(s->marked.items, s->marked.count, face->own))
            claim_face(s, face, sides > 1);
    }
    sort(s->accounted.items, s->accounted.count, sizeof(ListedVertex), compare_vertices);
    return on_face;
}

static bool is_needed(const Survey *s, const Claim *claim) {
    bool needed = claim->is_sure;
    for (int k = 0; k < face_key_size(claim->face->welded) && !needed; k++)
        needed = !lists(&s->accounted, claim->face->welded.nodes[k], claim->group);
    return needed;
}

static const char *group_name(const Survey *s, int32_t group) {
    return s->elements->names.items[group - 1].group.name;
}

static void add_face(Elements *elements, const Claim *claim) {
    const Element *cell = &elements->elements.items[claim->face->cell];
    const ShapeFace *face = &shapes[cell->shape].faces[claim->face->slot];
    Element added = {.group = claim->group, .shape = face_shape(face)};
    for (int k = 0; k < face->corner_count; k++)
        added.nodes[k] = cell->nodes[face->corners[k]];
    PUSH(elements->elements, added);
}

// Decides among the `count` claims on one face.
static bool settle(Survey *s, const Claim *claims, size_t count) {
    const Claim *winner = NULL;
    size_t needed = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_needed(s, &claims[i])) {
            winner = &claims[i];
            needed++;
        }
    }
    if (needed == 1)
        add_face(s->elements, winner);
    if (needed == 1 || (needed == 0 && claims->is_inner))
        return true;
    Vec3 at = s->elements->nodes.items[claims->face->own.nodes[0]].position;
    return refuse(s->error,
                  "%s: the vertices of a face at (%g, %g, %g) are in both '%s' and '%s', so it "
                  "could belong to either; export the boundary conditions on faces",
                  s->name, at.x, at.y, at.z, group_name(s, claims[0].group),
                  group_name(s, claims[1].group));
}

// A vertex inside a block may be on a wall of no thickness, whose faces a list does not tell.
static bool check_vertices(const Survey *s, const bool *on_face) {
    for (size_t i = 0; i < s->vertices->count; i++) {
        const ListedVertex *v = &s->vertices->items[i];
        Vec3 at = s->elements->nodes.items[v->node].position;
        if (!on_face[s->twins[v->node]])
            return refuse(s->error,
                          "%s: '%s' lists the vertex at (%g, %g, %g), which is on no boundary "
                          "face; export the boundary conditions on faces",
                          s->name, group_name(s, v->group), at.x, at.y, at.z);
    }
    return true;
}

bool mark_listed_faces(const char *name, ListedVertices *vertices, const GlobalIndex *twins,
                       Elements *elements, Error *error) {
    if (vertices->count == 0)
        return true;
    sort(vertices->items, vertices->count, sizeof(ListedVertex), compare_vertices);
    Survey s = {name, vertices, twins, .elements = elements, .error = error};
    collect_face_elements(&s);
    bool *wanted = NEW(bool, elements->nodes.count);
    for (size_t i = 0; i < vertices->count; i++)
        wanted[twins[vertices->items[i].node]] = true;
    CellFaces faces = list_cell_faces(elements, twins, wanted);
    bool *on_face = make_claims(&s, &faces), marked = check_vertices(&s, on_face);
    for (size_t first = 0, end = 0; first < s.claims.count && marked; first = end) {
        while (end < s.claims.count && s.claims.items[end].face == s.claims.items[first].face)
            end++;
        marked = settle(&s, &s.claims.items[first], end - first);
    }
    free(on_face);
    free(faces.items);
    free(wanted);
    free(s.accounted.items);
    free(s.claims.items);
    free(s.marked.items);
    free(s.listed.items);
    return marked;
}
