// The six cell shapes. Corners are in Gmsh's order; faces are wound so that normals point outward.
#pragma once

#include <stdint.h>

enum { MAX_CORNERS = 8, MAX_FACES = 6, MAX_FACE_CORNERS = 4 };

// Stored in files: append only.
typedef enum {
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_TRIANGLE,
    SHAPE_QUADRILATERAL,
    SHAPE_TETRAHEDRON,
    SHAPE_PYRAMID,
    SHAPE_PRISM,
    SHAPE_HEXAHEDRON,
    SHAPE_COUNT
} ShapeKind;

typedef struct {
    uint8_t corner_count, corners[MAX_FACE_CORNERS];
} ShapeFace;

typedef struct {
    const char *plural;
    int dimension, corner_count, face_count;
    ShapeFace faces[MAX_FACES];
    uint8_t mirrored[MAX_CORNERS]; // the corner order that turns the cell inside out
} Shape;

extern const Shape shapes[SHAPE_COUNT];

static inline uint8_t face_shape(const ShapeFace *face) {
    return face->corner_count == 2   ? SHAPE_LINE
           : face->corner_count == 3 ? SHAPE_TRIANGLE
                                     : SHAPE_QUADRILATERAL;
}

// VTK's numbers for them, which SU2 uses too.
extern const uint8_t vtk_cell_types[SHAPE_COUNT];
