// Boundaries given as lists of vertices. A face whose corners are all in a list need not belong to
// it: an inlet one cell wide has all its corners on the walls. So where two lists hold a face, or
// where it lies inside the gas, it goes to the list that has a vertex on it which no undisputed
// face accounts for.
#pragma once

#include "mesh/elements.h"

typedef struct {
    GlobalIndex node; // first, so that these sort as indices do
    int32_t group;
} ListedVertex;

typedef ARRAY(ListedVertex) ListedVertices;

// Adds an element for each face of each list, unless a group has that face already. Refuses lists
// that leave a face in doubt. `twins` is from elements_twins(). Reorders `vertices`.
bool mark_listed_faces(const char *name, ListedVertices *vertices, const GlobalIndex *twins,
                       Elements *elements, Error *error);
