#include "insitu/catalyst2/simplices.h"

#include "base/memory.h"
#include "mesh/shape.h"

#include <string.h>

typedef struct {
    size_t cell; // of which it is a part
    ShapeKind shape;
    int64_t points[4];
} Simplex;

typedef ARRAY(Simplex) Simplices;

static bool precedes(const double *a, const double *b) {
    int axis = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return a[axis] < b[axis];
}

static int least_corner(const Dataset *whole, const int64_t *points, int count) {
    int least = 0;
    for (int k = 1; k < count; k++)
        if (precedes(&whole->points[3 * points[k]], &whole->points[3 * points[least]]))
            least = k;
    return least;
}

// Completes `pattern` with each triangle of a fan over the polygon, as its last three points.
static void add_fan(Simplices *parts, const Dataset *whole, Simplex pattern, const int64_t *polygon,
                    int count) {
    int hub = least_corner(whole, polygon, count);
    int64_t *triangle = pattern.points + shapes[pattern.shape].corner_count - 3;
    for (int k = 1; k + 1 < count; k++) {
        triangle[0] = polygon[hub];
        triangle[1] = polygon[(hub + k) % count];
        triangle[2] = polygon[(hub + k + 1) % count];
        PUSH(*parts, pattern);
    }
}

// A cone from the least corner over each face that does not touch it. The faces that do touch it
// have it as their own least corner, and so come out cut by the same rule.
static void add_cones(Simplices *parts, const Dataset *whole, size_t cell, ShapeKind kind) {
    const Shape *shape = &shapes[kind];
    const int64_t *points = whole->connectivity + whole->offsets[cell];
    int64_t apex = points[least_corner(whole, points, shape->corner_count)];
    for (const ShapeFace *face = shape->faces; face < shape->faces + shape->face_count; face++) {
        int64_t polygon[MAX_FACE_CORNERS] = {0};
        bool touches = false;
        for (int k = 0; k < face->corner_count; k++) {
            int corner = face->corners[k]; // in Gmsh's order, which VTK mirrors for a prism
            polygon[k] = points[kind == SHAPE_PRISM ? shape->mirrored[corner] : corner];
            touches |= polygon[k] == apex;
        }
        if (!touches)
            add_fan(parts, whole, (Simplex){cell, SHAPE_TETRAHEDRON, {apex}}, polygon,
                    face->corner_count);
    }
}

static void add_cell(Simplices *parts, const Dataset *whole, size_t cell) {
    ShapeKind kind = SHAPE_POINT;
    while (vtk_cell_types[kind] != whole->types[cell])
        kind++;
    const int64_t *points = whole->connectivity + whole->offsets[cell];
    int count = shapes[kind].corner_count;
    if (shapes[kind].dimension == 3)
        add_cones(parts, whole, cell, kind);
    else if (shapes[kind].dimension == 2)
        add_fan(parts, whole, (Simplex){cell, SHAPE_TRIANGLE}, points, count);
    else
        PUSH(*parts, (Simplex){cell, kind, {points[0], points[count - 1]}});
}

static void copy_array(Dataset *cut, const Dataset *whole, const DataArray *array,
                       const Simplex *parts) {
    char *values = dataset_add(cut, array->name, array->type, array->components, array->on_points);
    if (array->on_points) {
        memcpy(values, array->values, data_array_bytes(whole, array));
        return;
    }
    size_t size = data_array_bytes(&(Dataset){.cell_count = 1}, array);
    for (size_t i = 0; i < cut->cell_count; i++)
        memcpy(values + i * size, (const char *)array->values + parts[i].cell * size, size);
}

Dataset cut_into_simplices(const Dataset *whole) {
    Simplices parts = {0};
    RESERVE(parts, whole->cell_count);
    for (size_t cell = 0; cell < whole->cell_count; cell++)
        add_cell(&parts, whole, cell);

    Dataset cut;
    dataset_create(&cut, whole->point_count, parts.count, 4 * parts.count);
    memcpy(cut.points, whole->points, 3 * whole->point_count * sizeof *cut.points);
    for (size_t i = 0; i < parts.count; i++) {
        const Simplex *part = &parts.items[i];
        memcpy(cut.connectivity + cut.offsets[i], part->points, sizeof part->points);
        cut.offsets[i + 1] = cut.offsets[i] + shapes[part->shape].corner_count;
        cut.types[i] = vtk_cell_types[part->shape];
    }
    for (int a = 0; a < whole->array_count; a++)
        copy_array(&cut, whole, &whole->arrays[a], parts.items);
    free(parts.items);
    return cut;
}
