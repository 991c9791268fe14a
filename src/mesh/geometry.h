// Measures of single cells. Planar cells are one metre deep; axisymmetric cells are whole rings
// about the x axis. A warped face is the four triangles about the mean of its corners.
#pragma once

#include "mesh/mesh.h"

typedef struct {
    Vec3 center, normal; // the normal points out of the cell
    double area;
} FaceGeometry;

typedef struct {
    Vec3 centroid;
    double volume;  // negative if the cell is inside out
    double measure; // the volume, or in 2D the area in the plane
} CellGeometry;

FaceGeometry face_geometry(const MeshCell *cell, int slot, bool axisymmetric);
CellGeometry cell_geometry(const MeshCell *cell, bool axisymmetric);

// True if a corner lies well outside the plane of one of the cell's other faces.
bool cell_is_concave(const MeshCell *cell);

// A cell cut into triangles or tetrahedra that share the point `apex`.
enum { MAX_SIMPLICES = 24, MAX_VERTICES = MAX_CORNERS + MAX_FACES };

typedef struct {
    Vec3 apex;
    Vec3 vertices[MAX_VERTICES]; // the corners, then the middle of each face; relative to the apex
    int count;
    uint8_t bases[MAX_SIMPLICES][3]; // indices into vertices; two of them in 2D
    double measures[MAX_SIMPLICES];
} Simplices;

void cell_simplices(const MeshCell *cell, Vec3 apex, Simplices *simplices);

// The point of a face that two uniform numbers pick, evenly over its area.
Vec3 face_point(const MeshCell *cell, int slot, bool axisymmetric, double first, double second);
