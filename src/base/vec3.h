// Vectors and symmetric tensors, passed by value so that they dissolve into vector registers.
#pragma once

#include <math.h>

#define INLINE static inline __attribute__((always_inline))

typedef struct {
    double x, y, z;
} Vec3;

typedef struct {
    double xx, yy, zz, xy, xz, yz;
} Symmetric;

// Unlike fmin() and fmax(), these vectorise without -ffast-math.
INLINE double lesser(double a, double b) {
    return a < b ? a : b;
}
INLINE double greater(double a, double b) {
    return a > b ? a : b;
}
INLINE double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}
INLINE double square(double a) {
    return a * a;
}

INLINE Vec3 add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}
INLINE Vec3 subtract(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}
INLINE Vec3 scale(double s, Vec3 a) {
    return (Vec3){s * a.x, s * a.y, s * a.z};
}
INLINE Vec3 add_scaled(Vec3 a, double s, Vec3 b) {
    return add(a, scale(s, b));
}
INLINE double dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
INLINE double norm(Vec3 a) {
    return sqrt(dot(a, a));
}

// The axes are x, y and z, from 0.
INLINE double coordinate_of(Vec3 a, int axis) {
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}
INLINE Vec3 with_coordinate(Vec3 a, int axis, double value) {
    return (Vec3){axis == 0 ? value : a.x, axis == 1 ? value : a.y, axis == 2 ? value : a.z};
}

// Zero stays zero.
INLINE Vec3 unit_vector(Vec3 a) {
    return scale(dot(a, a) > 0 ? 1 / norm(a) : 0, a);
}

INLINE Vec3 cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

INLINE Vec3 lowest(Vec3 a, Vec3 b) {
    return (Vec3){lesser(a.x, b.x), lesser(a.y, b.y), lesser(a.z, b.z)};
}
INLINE Vec3 highest(Vec3 a, Vec3 b) {
    return (Vec3){greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z)};
}

// Empty while low is above high.
typedef struct {
    Vec3 low, high;
} Box;

INLINE Box empty_box(void) {
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}
INLINE Box box_with(Box box, Vec3 point) {
    return (Box){lowest(box.low, point), highest(box.high, point)};
}
INLINE double box_diagonal(Box box) {
    return norm(subtract(box.high, box.low));
}
INLINE Vec3 box_center(Box box) {
    return scale(0.5, add(box.low, box.high));
}
INLINE double box_distance(Box box, Vec3 point) {
    return norm(subtract(point, lowest(highest(point, box.low), box.high)));
}
INLINE Box box_widened(Box box, double margin) {
    Vec3 each = {margin, margin, margin};
    return (Box){subtract(box.low, each), add(box.high, each)};
}

// A point's place along a direction that no mesh line follows: sorted by it, only points that
// nearly coincide are near ties.
INLINE double oblique_place(Vec3 point) {
    return dot(point, (Vec3){0.7071067811865476, 0.5773502691896258, 0.4082482904638630});
}

INLINE Vec3 tangential(Vec3 a, Vec3 normal) {
    return add_scaled(a, -dot(a, normal), normal);
}
INLINE Vec3 mirror(Vec3 a, Vec3 normal) {
    return add_scaled(a, -2 * dot(a, normal), normal);
}

// Some unit vector at right angles to a unit vector.
INLINE Vec3 perpendicular(Vec3 normal) {
    Vec3 t = cross(normal, fabs(normal.z) < 0.9 ? (Vec3){0, 0, 1} : (Vec3){1, 0, 0});
    return scale(1 / norm(t), t);
}

INLINE Vec3 limit_length(Vec3 a, double most) {
    double squared = dot(a, a);
    return scale(squared > most * most ? most / sqrt(squared) : 1, a);
}

INLINE Symmetric identity(void) {
    return (Symmetric){1, 1, 1, 0, 0, 0};
}

// a a^T
INLINE Symmetric outer_square(Vec3 a) {
    return (Symmetric){a.x * a.x, a.y * a.y, a.z * a.z, a.x * a.y, a.x * a.z, a.y * a.z};
}

INLINE double trace(Symmetric s) {
    return s.xx + s.yy + s.zz;
}

INLINE Vec3 apply(Symmetric s, Vec3 a) {
    return (Vec3){s.xx * a.x + s.xy * a.y + s.xz * a.z, s.xy * a.x + s.yy * a.y + s.yz * a.z,
                  s.xz * a.x + s.yz * a.y + s.zz * a.z};
}

INLINE Symmetric symmetric_scale(double a, Symmetric s) {
    return (Symmetric){a * s.xx, a * s.yy, a * s.zz, a * s.xy, a * s.xz, a * s.yz};
}

// a s + b t
INLINE Symmetric symmetric_mix(double a, Symmetric s, double b, Symmetric t) {
    return (Symmetric){a * s.xx + b * t.xx, a * s.yy + b * t.yy, a * s.zz + b * t.zz,
                       a * s.xy + b * t.xy, a * s.xz + b * t.xz, a * s.yz + b * t.yz};
}

INLINE double symmetric_norm_squared(Symmetric s) {
    return s.xx * s.xx + s.yy * s.yy + s.zz * s.zz + 2 * (s.xy * s.xy + s.xz * s.xz + s.yz * s.yz);
}

// M s M, where M mirrors a vector.
INLINE Symmetric symmetric_mirror(Symmetric s, Vec3 normal) {
    Vec3 n = normal, t = scale(2, tangential(apply(s, n), n));
    return (Symmetric){s.xx - 2 * t.x * n.x,         s.yy - 2 * t.y * n.y,
                       s.zz - 2 * t.z * n.z,         s.xy - t.x * n.y - t.y * n.x,
                       s.xz - t.x * n.z - t.z * n.x, s.yz - t.y * n.z - t.z * n.y};
}

// The symmetric part of the matrix with rows a, b and c.
INLINE Symmetric symmetric_part(Vec3 a, Vec3 b, Vec3 c) {
    return (Symmetric){a.x, b.y, c.z, (a.y + b.x) / 2, (a.z + c.x) / 2, (b.z + c.y) / 2};
}
