#include "mesh/faces.h"

static FaceKey make_key(GlobalIndex *nodes, size_t count) {
    FaceKey key = {{-1, -1, -1, -1}};
    for (size_t k = sort_unique(nodes, count); k-- > 0;)
        key.nodes[k] = nodes[k];
    return key;
}

FaceKey face_key(const GlobalIndex *nodes, const ShapeFace *face) {
    GlobalIndex corners[MAX_FACE_CORNERS];
    for (int k = 0; k < face->corner_count; k++)
        corners[k] = nodes[face->corners[k]];
    return make_key(corners, face->corner_count);
}

FaceKey element_key(const Element *face) {
    return face_key(face->nodes,
                    &(ShapeFace){(uint8_t)shapes[face->shape].corner_count, {0, 1, 2, 3}});
}

int face_key_size(FaceKey key) {
    int size = MAX_FACE_CORNERS;
    while (size > 0 && key.nodes[size - 1] == -1)
        size--;
    return size;
}

int compare_face_keys(const void *first, const void *second) {
    const FaceKey *a = first, *b = second;
    return compare_index_lists(a->nodes, b->nodes, MAX_FACE_CORNERS);
}

FaceKey welded_key(FaceKey key, const GlobalIndex *twins) {
    int size = face_key_size(key);
    for (int k = 0; k < size; k++)
        key.nodes[k] = twins[key.nodes[k]];
    return make_key(key.nodes, (size_t)size);
}

CellFaces list_cell_faces(const Elements *in, const GlobalIndex *twins, const bool *wanted) {
    CellFaces faces = {0};
    int dimension = elements_dimension(in);
    for (size_t i = 0; i < in->elements.count; i++) {
        const Element *cell = &in->elements.items[i];
        const Shape *shape = &shapes[cell->shape];
        for (int slot = 0; slot < shape->face_count && shape->dimension == dimension; slot++) {
            const ShapeFace *face = &shape->faces[slot];
            bool listed = false;
            for (int k = 0; k < face->corner_count && !listed; k++)
                listed = wanted[twins[cell->nodes[face->corners[k]]]];
            if (!listed)
                continue;
            FaceKey own = face_key(cell->nodes, face), welded = welded_key(own, twins);
            if (face_key_size(welded) >= dimension) // or it has collapsed
                PUSH(faces, (CellFace){welded, own, i, slot});
        }
    }
    sort(faces.items, faces.count, sizeof(CellFace), compare_face_keys);
    return faces;
}

const CellFace *find_cell_faces(const CellFaces *faces, FaceKey welded, size_t *sides) {
    *sides = 0;
    const CellFace *first = faces->count ? bsearch(&welded, faces->items, faces->count,
                                                   sizeof(CellFace), compare_face_keys)
                                         : NULL;
    if (!first)
        return NULL;
    while (first > faces->items && compare_face_keys(first - 1, &welded) == 0)
        first--;
    while (first + *sides < faces->items + faces->count &&
           compare_face_keys(first + *sides, &welded) == 0)
        ++*sides;
    return first;
}
