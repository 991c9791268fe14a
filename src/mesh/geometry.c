#include "mesh/geometry.h"

// After the last corner comes the first again.
static Vec3 face_corner(const MeshCell *cell, const ShapeFace *face, int k) {
    return cell->corners[face->corners[k < face->corner_count ? k : 0]];
}

static Vec3 face_middle(const MeshCell *cell, const ShapeFace *face) {
    Vec3 sum = {0};
    for (int k = 0; k < face->corner_count; k++)
        sum = add(sum, face_corner(cell, face, k));
    return scale(1.0 / face->corner_count, sum);
}

// Twice the area vector of the k-th triangle about the middle of a face.
static Vec3 fan_area(const MeshCell *cell, const ShapeFace *face, Vec3 middle, int k) {
    return cross(subtract(face_corner(cell, face, k), middle),
                 subtract(face_corner(cell, face, k + 1), middle));
}

static FaceGeometry edge_geometry(Vec3 a, Vec3 b, bool axisymmetric) {
    Vec3 along = subtract(b, a);
    double length = norm(along), radius = (a.y + b.y) / 2;
    double center = axisymmetric && radius > 0 ? 0.5 + along.y / (12 * radius) : 0.5;
    return (FaceGeometry){add_scaled(a, center, along),
                          {along.y / length, -along.x / length, 0},
                          axisymmetric ? 2 * M_PI * radius * length : length};
}

FaceGeometry face_geometry(const MeshCell *cell, int slot, bool axisymmetric) {
    const ShapeFace *face = &shapes[cell->shape].faces[slot];
    if (face->corner_count == 2)
        return edge_geometry(face_corner(cell, face, 0), face_corner(cell, face, 1), axisymmetric);
    Vec3 middle = face_middle(cell, face), twice = {0}, moment = {0};
    for (int k = 0; k < face->corner_count; k++)
        twice = add(twice, fan_area(cell, face, middle, k));
    for (int k = 0; k < face->corner_count; k++) {
        Vec3 ends =
            add_scaled(add(face_corner(cell, face, k), face_corner(cell, face, k + 1)), -2, middle);
        moment = add_scaled(moment, dot(fan_area(cell, face, middle, k), twice), ends);
    }
    return (FaceGeometry){add_scaled(middle, 1 / (3 * dot(twice, twice)), moment),
                          scale(1 / norm(twice), twice), norm(twice) / 2};
}

static void add_simplex(Simplices *s, uint8_t a, uint8_t b, uint8_t c, bool planar) {
    Vec3 area = cross(s->vertices[a], s->vertices[b]);
    s->measures[s->count] = planar ? area.z / 2 : dot(area, s->vertices[c]) / 6;
    s->bases[s->count][0] = a;
    s->bases[s->count][1] = b;
    s->bases[s->count++][2] = c;
}

void cell_simplices(const MeshCell *cell, Vec3 apex, Simplices *simplices) {
    const Shape *shape = &shapes[cell->shape];
    *simplices = (Simplices){.apex = apex};
    for (int k = 0; k < shape->corner_count; k++)
        simplices->vertices[k] = subtract(cell->corners[k], apex);
    for (int slot = 0; slot < shape->face_count; slot++) {
        const ShapeFace *face = &shape->faces[slot];
        const uint8_t *at = face->corners;
        if (face->corner_count < 4) {
            add_simplex(simplices, at[0], at[1], at[2], face->corner_count == 2);
            continue;
        }
        uint8_t middle = (uint8_t)(shape->corner_count + slot);
        simplices->vertices[middle] = subtract(face_middle(cell, face), apex);
        for (int k = 0; k < 4; k++)
            add_simplex(simplices, at[k], at[(k + 1) % 4], middle, false);
    }
}

CellGeometry cell_geometry(const MeshCell *cell, bool axisymmetric) {
    Simplices s;
    cell_simplices(cell, cell->corners[0], &s);
    int dimension = shapes[cell->shape].dimension;
    CellGeometry geometry = {0};
    Vec3 moment = {0};
    for (int i = 0; i < s.count; i++) {
        Vec3 a = s.vertices[s.bases[i][0]], b = s.vertices[s.bases[i][1]];
        Vec3 sum = dimension == 3 ? add(add(a, b), s.vertices[s.bases[i][2]]) : add(a, b);
        Vec3 center = scale(1.0 / (dimension + 1), sum);
        geometry.measure += s.measures[i];
        if (axisymmetric) {
            // The mean of y x over a triangle with one vertex at the origin.
            Vec3 second_moment =
                scale(1.0 / 12, add_scaled(add_scaled(scale(sum.y, sum), a.y, a), b.y, b));
            geometry.volume += 2 * M_PI * s.measures[i] * (s.apex.y + center.y);
            moment = add_scaled(moment, 2 * M_PI * s.measures[i],
                                add_scaled(second_moment, s.apex.y, center));
        } else {
            geometry.volume += s.measures[i];
            moment = add_scaled(moment, s.measures[i], center);
        }
    }
    geometry.centroid = add_scaled(s.apex, 1 / geometry.volume, moment);
    return geometry;
}

bool cell_is_concave(const MeshCell *cell) {
    const Shape *shape = &shapes[cell->shape];
    for (int slot = 0; slot < shape->face_count; slot++) {
        FaceGeometry face = face_geometry(cell, slot, false);
        double depth = 0, height = 0, warp = 0;
        for (int k = 0; k < shape->faces[slot].corner_count; k++)
            warp =
                greater(warp, dot(subtract(face_corner(cell, &shape->faces[slot], k), face.center),
                                  face.normal));
        for (int k = 0; k < shape->corner_count; k++) {
            height = greater(height, dot(subtract(cell->corners[k], face.center), face.normal));
            depth = greater(depth, dot(subtract(face.center, cell->corners[k]), face.normal));
        }
        if (height > warp + 1e-3 * depth)
            return true;
    }
    return false;
}

Vec3 face_point(const MeshCell *cell, int slot, bool axisymmetric, double first, double second) {
    const ShapeFace *face = &shapes[cell->shape].faces[slot];
    if (face->corner_count == 2) {
        Vec3 a = face_corner(cell, face, 0), b = face_corner(cell, face, 1);
        if (axisymmetric) // the square of the radius is uniform
            first *= (a.y + b.y) / (a.y + sqrt(a.y * a.y + first * (b.y * b.y - a.y * a.y)));
        return add_scaled(a, first, subtract(b, a));
    }
    Vec3 middle = face_middle(cell, face);
    double areas[MAX_FACE_CORNERS] = {0}, total = 0;
    for (int k = 0; k < face->corner_count; k++)
        total += areas[k] = norm(fan_area(cell, face, middle, k));
    double rest = first * total;
    int k = 0;
    for (; k + 1 < face->corner_count && rest > areas[k]; k++)
        rest -= areas[k];
    Vec3 a = face_corner(cell, face, k), b = face_corner(cell, face, k + 1);
    Vec3 rim = add_scaled(a, rest / areas[k], subtract(b, a));
    return add_scaled(middle, sqrt(second), subtract(rim, middle));
}
