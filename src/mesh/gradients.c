// The weights that turn differences from the neighbours into a gradient. Each face gives the
// difference along its span s, and is weighted by n/(n.s), n being its normal:
//
//   (sum of n s^T/(n.s)) grad q = sum of n (q_neighbor - q)/(n.s)
//
// This is exact for linear fields. Where spans lie along the normals it is least squares weighted
// by inverse distance squared. Unlike that, it is unchanged when the mesh is stretched, so thin,
// skewed cells are as stable as round ones.
#include "mesh/grid.h"

// Cells count as layers from the first aspect ratio on, and fully from the second.
static const double layer_aspects[] = {5, 15};

// Likewise, layers count as bent where a neighbour's runs this many thicknesses off over a cell's
// length. Less than the first may be only the slant of a diagonal.
static const double bends[] = {2, 6};

static double ramp(double value, const double ends[2]) {
    return clamp((value - ends[0]) / (ends[1] - ends[0]), 0, 1);
}

typedef struct {
    Vec3 normal;
    double aspect;
    double thinness; // from 0 to 1; 0 unless two opposite faces are the large ones
} Layer;

static Layer layer_of(const MeshCell *cell) {
    const Shape *shape = &shapes[cell->shape];
    FaceGeometry faces[MAX_FACES];
    int largest = 0;
    for (int slot = 0; slot < shape->face_count; slot++) {
        faces[slot] = face_geometry(cell, slot, false);
        largest = faces[slot].area > faces[largest].area ? slot : largest;
    }
    Vec3 sum = {0};
    double rim = 0, all = 0;
    int count = 0;
    for (int slot = 0; slot < shape->face_count; slot++) {
        double area = faces[slot].area;
        if (area > faces[largest].area / 3) {
            sum = add_scaled(sum, copysign(area, dot(faces[slot].normal, faces[largest].normal)),
                             faces[slot].normal);
            count++;
        } else {
            rim = greater(rim, area);
        }
    }
    Vec3 normal = scale(1 / norm(sum), sum);
    for (int slot = 0; slot < shape->face_count; slot++)
        all += faces[slot].area * norm(tangential(faces[slot].normal, normal));
    bool stacks = shape->face_count == 2 * shape->dimension ||
                  (cell->shape == SHAPE_PRISM && shape->faces[largest].corner_count == 3);
    if (stacks && count == 2)
        return (Layer){normal, faces[largest].area / rim,
                       ramp(faces[largest].area / rim, layer_aspects)};
    return (Layer){normal, shape->face_count == 2 * shape->dimension ? 1 : norm(sum) / all, 0};
}

static double bend(Layer a, Layer b) {
    return ramp(norm(cross(a.normal, b.normal)) * lesser(a.aspect, b.aspect), bends);
}

static Layer mirrored_layer(Layer layer, Vec3 normal) {
    layer.normal = mirror(layer.normal, normal);
    return layer;
}

// The way from the face to the neighbour's centroid, as it would be if their layer were flat. On a
// curved wall that centroid lies several layers below the cell's own plane, although it is as far
// from the wall, and the steep gradient across the layers would pass for one along them.
static Vec3 flattened(Vec3 way, Layer own, Layer other) {
    double cosine = dot(own.normal, other.normal),
           weight = greater(lesser(own.thinness, other.thinness), bend(own, other));
    if (fabs(cosine) < 0.5)
        return way;
    Vec3 from = scale(copysign(1, cosine), other.normal), both = add(from, own.normal);
    Vec3 turned = add_scaled(add_scaled(way, -dot(both, way) / (1 + fabs(cosine)), both),
                             2 * dot(from, way), own.normal);
    return add_scaled(way, weight, subtract(turned, way));
}

// To where the side's value is: the neighbour's centroid, or half way to the cell's image.
static Vec3 fitted_span(const Grid *grid, const Layer *layers, LocalIndex cell, const Side *side,
                        bool is_mirror) {
    Vec3 span = side_span(grid, side), reach = side_reach(grid, side),
         normal = side_normal(grid, side);
    if (side->neighbor >= 0)
        return add(reach, flattened(subtract(span, reach), layers[cell], layers[side->neighbor]));
    if (!is_mirror)
        return span;
    Layer image = mirrored_layer(layers[cell], normal);
    return scale(0.5, add(reach, flattened(scale(-1, mirror(reach, normal)), layers[cell], image)));
}

// A boundary is half as far as a neighbour, and counts twice: that makes the slope exact for a
// parabola. A mirror counts once, as the cell's image would.
static void fit_cell(Grid *grid, const Layer *layers, const bool *mirrors, LocalIndex cell) {
    Side *sides = grid_sides(grid, cell);
    int count = grid_face_count(grid, cell);
    Vec3 columns[3] = {{0, 0, 0}, {0, 0, 0}, {0, 0, grid->dimension == 2}};
    for (int slot = 0; slot < count; slot++) {
        Side *side = &sides[slot];
        bool is_mirror = side->neighbor < 0 && mirrors[boundary_of(side->neighbor)];
        double counted = side->neighbor < 0 && !is_mirror ? 2 : 1;
        Vec3 span = fitted_span(grid, layers, cell, side, is_mirror);
        side->weight =
            scale(counted / face_distance(&grid->faces[side->face]), side_normal(grid, side));
        columns[0] = add_scaled(columns[0], span.x, side->weight);
        columns[1] = add_scaled(columns[1], span.y, side->weight);
        columns[2] = add_scaled(columns[2], span.z, side->weight);
    }
    Vec3 a = cross(columns[1], columns[2]), b = cross(columns[2], columns[0]),
         c = cross(columns[0], columns[1]);
    double determinant = dot(columns[0], a);
    for (int slot = 0; slot < count; slot++) {
        Vec3 w = sides[slot].weight;
        sides[slot].weight = scale(determinant > 1e-12 ? 1 / determinant : 0,
                                   (Vec3){dot(a, w), dot(b, w), dot(c, w)});
    }
}

// Along a curved layer the slope turns with the wall, and a pyramid's slope is too rough.
static float face_smoothness(const Grid *grid, const Layer *layers, const Face *face) {
    LocalIndex left = face->left, right = face->right >= 0 ? face->right : left;
    if (grid->records[left].shape == SHAPE_PYRAMID || grid->records[right].shape == SHAPE_PYRAMID)
        return 0;
    double thinness = greater(layers[left].thinness, layers[right].thinness);
    bool crosses = greater(fabs(dot(layers[left].normal, face->normal)),
                           fabs(dot(layers[right].normal, face->normal))) > 0.99;
    return crosses ? 1 : (float)(1 - thinness);
}

void grid_fit_gradients(Grid *grid, const bool *mirrors) {
    Layer *layers = NEW(Layer, (size_t)grid->total);
    for (LocalIndex cell = 0; cell < grid->total; cell++)
        layers[cell] = layer_of(&grid->records[cell]);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        fit_cell(grid, layers, mirrors, cell);
    for (Face *face = grid->faces; face < grid->faces + grid->face_count; face++) {
        Layer left = layers[face->left];
        face->bend = (float)bend(left, face->right >= 0 ? layers[face->right]
                                                        : mirrored_layer(left, face->normal));
        face->pointedness = (float)greater(pointedness(grid, face->left),
                                           face->right >= 0 ? pointedness(grid, face->right) : 0);
        face->smoothness = (1 - face->bend) * face_smoothness(grid, layers, face);
    }
    free(layers);
}
