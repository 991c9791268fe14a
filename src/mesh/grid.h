// One rank's cells and faces in the form that the solver loops over. Local cells are the owned ones
// in global order, then the ghosts in global order. Nothing here depends on the partition: a face
// takes its geometry and direction from the cell that comes first in the global order.
#pragma once

#include "mesh/geometry.h"

typedef struct {
    LocalIndex left, right; // right is a cell or a boundary code
    Vec3 normal;            // from left to right
    double area;
    Vec3 from_left,
        from_right; // from each centroid to the face's centre; periodic faces need no more
    // From 0 to 1: how well the change of slope across the face measures the flow's curvature.
    float smoothness;
    float bend;                    // from 0 to 1: how sharply layers of thin cells turn here
    float pointedness;             // the greater of its cells'
    bool beside_pointed;           // see is_pointed()
    uint8_t left_slot, right_slot; // its place in each cell
} Face;

// A face as one of its cells sees it.
typedef struct {
    LocalIndex neighbor; // a cell or a boundary code
    LocalIndex face;
    bool is_right;
    // grad q is the sum of weight (q_neighbor - q). At a boundary, q_neighbor is the
    // value where the normal through the centroid meets the face.
    Vec3 weight;
} Side;

typedef struct {
    int dimension;
    int max_faces; // of any cell: the stride of `sides`
    bool axisymmetric;
    GlobalIndex first;       // the global index of local cell 0
    LocalIndex owned, total; // cells without and with ghosts
    MeshCell *records;       // [total]
    GlobalIndex *ghosts;     // [total - owned]
    CellGeometry *cells;     // [total]
    uint8_t *face_counts;    // [total]
    Side *sides;             // [owned * max_faces]
    Face *faces;             // those between cells, then those on boundaries by cell and slot
    LocalIndex inner_faces, face_count;
} Grid;

// Fills in the rest, given dimension, axisymmetric, first, owned, total, records and ghosts.
void grid_build(Grid *grid);

// Sets the sides' weights and the faces' smoothness and bend. mirrors[b] tells whether boundary b
// reflects the flow.
void grid_fit_gradients(Grid *grid, const bool *mirrors);

void grid_release(Grid *grid);

static inline int grid_face_count(const Grid *grid, LocalIndex cell) {
    return grid->face_counts[cell];
}
static inline Side *grid_sides(const Grid *grid, LocalIndex cell) {
    return grid->sides + (size_t)cell * (size_t)grid->max_faces;
}

// True of quadrilaterals and hexahedra.
static inline bool has_opposite_faces(const Grid *grid, LocalIndex cell) {
    return grid_face_count(grid, cell) == 2 * grid->dimension;
}

// True of tetrahedra and pyramids, which have no two opposite faces.
static inline bool is_pointed(const Grid *grid, LocalIndex cell) {
    return grid->dimension == 3 &&
           (grid_face_count(grid, cell) == 4 || grid->records[cell].shape == SHAPE_PYRAMID);
}

// 1 for those, and for a triangle on the axis, whose ring is a cone. It falls as 1/r from there.
static inline double pointedness(const Grid *grid, LocalIndex cell) {
    if (!grid->axisymmetric || grid->records[cell].shape != SHAPE_TRIANGLE)
        return is_pointed(grid, cell);
    const Vec3 *corners = grid->records[cell].corners;
    return 1 - lesser(corners[0].y, lesser(corners[1].y, corners[2].y)) /
                   greater(corners[0].y, greater(corners[1].y, corners[2].y));
}

static inline GlobalIndex grid_global(const Grid *grid, LocalIndex cell) {
    return cell < grid->owned ? grid->first + cell : grid->ghosts[cell - grid->owned];
}

static inline double grid_cell_size(const Grid *grid, LocalIndex cell) {
    return grid->dimension == 2 ? sqrt(grid->cells[cell].measure) : cbrt(grid->cells[cell].measure);
}

INLINE Vec3 side_normal(const Grid *grid, const Side *side) {
    return scale(side->is_right ? -1 : 1, grid->faces[side->face].normal);
}

// From the cell's centroid to the centre of the face.
INLINE Vec3 side_reach(const Grid *grid, const Side *side) {
    const Face *face = &grid->faces[side->face];
    return *(side->is_right ? &face->from_right : &face->from_left);
}

static inline Vec3 face_center(const Grid *grid, const Face *face) {
    return add(grid->cells[face->left].centroid, face->from_left);
}

// From the left centroid to the right one, or along the normal to a boundary.
INLINE Vec3 face_span(const Face *face) {
    return face->right < 0 ? scale(dot(face->from_left, face->normal), face->normal)
                           : subtract(face->from_left, face->from_right);
}

// The length of that span along the normal.
INLINE double face_distance(const Face *face) {
    return fabs(dot(face->from_left, face->normal)) + fabs(dot(face->from_right, face->normal));
}

INLINE Vec3 side_span(const Grid *grid, const Side *side) {
    return scale(side->is_right ? -1 : 1, face_span(&grid->faces[side->face]));
}
