// Faces told apart by their nodes, before cells know their neighbours.
#pragma once

#include "mesh/elements.h"

// The face's nodes, sorted and without repeats, then -1.
typedef struct {
    GlobalIndex nodes[MAX_FACE_CORNERS];
} FaceKey;

FaceKey face_key(const GlobalIndex *nodes, const ShapeFace *face);

// Of an element that is itself a face.
FaceKey element_key(const Element *face);

int face_key_size(FaceKey key);

// Also compares structs that begin with a key.
int compare_face_keys(const void *first, const void *second);

// The key once each node is replaced by its twin: see elements_twins().
FaceKey welded_key(FaceKey key, const GlobalIndex *twins);

typedef struct {
    FaceKey welded, own;
    size_t cell; // in Elements.elements
    int slot;
} CellFace;

typedef ARRAY(CellFace) CellFaces;

// The faces of cells with a node whose twin is `wanted`, sorted by welded key.
CellFaces list_cell_faces(const Elements *in, const GlobalIndex *twins, const bool *wanted);

// The first of those with this welded key, and in `sides` how many there are.
const CellFace *find_cell_faces(const CellFaces *faces, FaceKey welded, size_t *sides);
