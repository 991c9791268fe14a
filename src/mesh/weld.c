#include "mesh/weld.h"

#include "mesh/faces.h"

static int compare_places(const void *a, const void *b) {
    return COMPARE(oblique_place(((const Node *)a)->position),
                   oblique_place(((const Node *)b)->position));
}

// For each node, a hundredth of the distance to the nearest corner of a cell that it is in. Corners
// that differ only by rounding, as at the pole of a sphere, count as one.
static double *weld_distances(const Elements *in) {
    const Node *nodes = in->nodes.items;
    double *distances = NEW(double, in->nodes.count);
    int dimension = elements_dimension(in);
    for (size_t i = 0; i < in->elements.count; i++) {
        const Element *e = &in->elements.items[i];
        int corners = shapes[e->shape].dimension == dimension ? shapes[e->shape].corner_count : 0;
        Box box = empty_box();
        for (int k = 0; k < corners; k++)
            box = box_with(box, nodes[e->nodes[k]].position);
        double rounding = 1e-12 * box_diagonal(box);
        for (int k = 0; k < corners * corners; k++) {
            GlobalIndex a = e->nodes[k / corners], b = e->nodes[k % corners];
            double apart = norm(subtract(nodes[a].position, nodes[b].position));
            if (apart > rounding && (distances[a] == 0 || 0.01 * apart < distances[a]))
                distances[a] = 0.01 * apart;
        }
    }
    return distances;
}

GlobalIndex *elements_twins(const Elements *elements) {
    size_t count = elements->nodes.count;
    Node *nodes = NEW(Node, count);
    for (size_t i = 0; i < count; i++)
        nodes[i] = elements->nodes.items[i];
    double *distances = weld_distances(elements);
    GlobalIndex *twins = NEW(GlobalIndex, count);
    sort(nodes, count, sizeof *nodes, compare_places);
    for (size_t i = 0; i < count; i++) {
        GlobalIndex tag = nodes[i].tag;
        // Copies of a node differ by rounding, at worst that of single precision.
        double reach =
            lesser(distances[tag], 1e-6 * norm(nodes[i].position) + 1e-4 * distances[tag]);
        double from = oblique_place(nodes[i].position) - reach;
        twins[tag] = tag;
        for (size_t j = i; j-- > 0 && oblique_place(nodes[j].position) >= from;)
            if (norm(subtract(nodes[i].position, nodes[j].position)) <= reach)
                twins[tag] = twins[nodes[j].tag];
    }
    free(distances);
    free(nodes);
    return twins;
}

// If the face has the nodes of only one of the two cells that it will part, notes which.
static void note_side(const Elements *in, const CellFaces *faces, const GlobalIndex *twins,
                      Element *face) {
    FaceKey own = element_key(face), welded = welded_key(own, twins);
    size_t sides;
    const CellFace *pair = find_cell_faces(faces, welded, &sides);
    if (sides != 2 || compare_face_keys(&pair[0].own, &pair[1].own) == 0)
        return;
    const Element *cell =
        &in->elements.items[pair[compare_face_keys(&pair[0].own, &own) != 0].cell];
    for (int k = 0; k < shapes[cell->shape].corner_count && !face->one_sided; k++) {
        face->behind = twins[cell->nodes[k]];
        face->one_sided = !holds_index(welded.nodes, MAX_FACE_CORNERS, face->behind);
    }
}

void elements_weld(Elements *elements, const GlobalIndex *twins) {
    Element *all = elements->elements.items;
    size_t count = elements->elements.count;
    int dimension = elements_dimension(elements);
    bool *marked = NEW(bool, elements->nodes.count);
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < shapes[all[i].shape].corner_count && is_marker(&all[i], dimension); k++)
            marked[twins[all[i].nodes[k]]] = true;
    CellFaces faces = list_cell_faces(elements, twins, marked);
    for (size_t i = 0; i < count; i++)
        if (is_marker(&all[i], dimension))
            note_side(elements, &faces, twins, &all[i]);
    free(faces.items);
    free(marked);
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < shapes[all[i].shape].corner_count; k++)
            all[i].nodes[k] = twins[all[i].nodes[k]];
}
