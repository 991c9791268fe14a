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
    GlobalIndex behind; // of a one-sided face: a node of its cell that is not on it
    int32_t group;      // the physical number, or 0; an element in two groups is listed twice
    uint8_t shape;
    bool one_sided; // a face between two cells that is in the group for only one of them
} Element;

// A kind of element in a file. The corners come first.
typedef struct {
    ShapeKind shape;
    int node_count;
} ElementType;

typedef struct {
    int dimension;
    Group group;
} GroupName;

typedef struct {
    ARRAY(Node) nodes;
    ARRAY(Element) elements;
    ARRAY(GroupName) names;
    double unit;            // m, if the format can state one; or 0
    bool curved;            // elements of higher order were cut down to their corners
    const char *group_word; // what a format other than Gmsh's calls a physical group
} Elements;

void elements_release(Elements *elements);

// That of the cells: the highest of any element.
int elements_dimension(const Elements *elements);

// True of an element that puts a face of the cells in a group.
static inline bool is_marker(const Element *element, int dimension) {
    return element->group && shapes[element->shape].dimension == dimension - 1;
}

// The number of the boundary group with this name, which is added if it is new.
int32_t elements_group(Elements *elements, int dimension, const char *name);

// Parse MSH 2.2 or 4.1, text or binary, and SU2. `bytes` ends with an extra zero; `name` is for
// messages.
bool msh_parse(const char *name, const char *bytes, size_t size, Elements *elements, Error *error);
bool su2_parse(const char *name, const char *bytes, size_t size, Elements *elements, Error *error);

// Gives a cell with a face that has shrunk to an edge or a point the simpler shape that it has, if
// there is one.
void element_simplify(Element *cell);

// Finds the cells, their order and their neighbours. Reorders `elements`.
bool mesh_connect(const char *name, Elements *elements, Mesh *mesh, Error *error);
