// A mesh as a file lists it: nodes, and elements of any dimension that know nothing of each other.
#pragma once

#include "base/error.h"
#include "mesh/mesh.h"

typedef struct {
    GlobalIndex tag; // first, so that nodes sort as indices do
    Vec3 position;
} Node;

typedef struct {
    GlobalIndex tag, nodes[MAX_CORNERS];
    int32_t group; // the physical number, or 0; an element in two groups is listed twice
    uint8_t shape;
} Element;

typedef struct {
    int dimension;
    Group group;
} GroupName;

typedef struct {
    ARRAY(Node) nodes;
    ARRAY(Element) elements;
    ARRAY(GroupName) names;
    bool curved;            // elements of higher order were cut down to their corners
    const char *group_word; // what a format other than Gmsh's calls a physical group
} Elements;

void elements_release(Elements *elements);

// The number of the boundary group with this name, which is added if it is new.
int32_t elements_group(Elements *elements, int dimension, const char *name);

// Parse MSH 2.2 or 4.1, text or binary, and SU2. `bytes` ends with an extra zero; `name` is for
// messages.
bool msh_parse(const char *name, const char *bytes, size_t size, Elements *elements, Error *error);
bool su2_parse(const char *name, const char *bytes, size_t size, Elements *elements, Error *error);

bool cgns_read(const char *path, Elements *elements, Error *error);

// Joins nodes that coincide, as those of neighbouring blocks do. Tags must be the nodes' indices.
void elements_weld(Elements *elements);

// Finds the cells, their order and their neighbours. Reorders `elements`.
bool mesh_connect(const char *name, Elements *elements, Mesh *mesh, Error *error);
