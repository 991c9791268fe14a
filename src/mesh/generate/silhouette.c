// Each of many lines across the shadow is covered by a union of intervals.
#include "mesh/generate/silhouette.h"

enum { LINES = 1500 };

typedef struct {
    int line;
    double low, high;
} Interval;

typedef ARRAY(Interval) Intervals;

static int compare_intervals(const void *first, const void *second) {
    const Interval *a = first, *b = second;
    return a->line != b->line ? COMPARE(a->line, b->line) : COMPARE(a->low, b->low);
}

static double covered_length(Intervals *intervals) {
    sort(intervals->items, intervals->count, sizeof(Interval), compare_intervals);
    double length = 0, reached = -INFINITY;
    for (size_t i = 0; i < intervals->count; i++) {
        const Interval *own = &intervals->items[i];
        if (i > 0 && own->line != own[-1].line)
            reached = -INFINITY;
        length += greater(own->high - greater(own->low, reached), 0);
        reached = greater(reached, own->high);
    }
    return length;
}

// The corners' x runs along the lines, and line n lies at y = n + 1/2.
static void add_triangle(const Vec3 corners[3], Intervals *intervals) {
    double bottom = lesser(corners[0].y, lesser(corners[1].y, corners[2].y)),
           top = greater(corners[0].y, greater(corners[1].y, corners[2].y));
    for (int line = (int)ceil(bottom - 0.5); line + 0.5 < top; line++) {
        Interval cut = {line, INFINITY, -INFINITY};
        for (int k = 0; k < 3; k++) {
            Vec3 a = corners[k], b = corners[(k + 1) % 3];
            if ((a.y <= line + 0.5) == (b.y <= line + 0.5))
                continue;
            double x = a.x + (b.x - a.x) * (line + 0.5 - a.y) / (b.y - a.y);
            cut = (Interval){line, lesser(cut.low, x), greater(cut.high, x)};
        }
        PUSH(*intervals, cut);
    }
}

double silhouette_area(const Body *body, bool axisymmetric, Vec3 direction) {
    Box box = body_box(body);
    double spacing = body->dimension == 3 ? box_diagonal(box) / LINES : 1;
    // Lines along a box's edges would all err alike.
    Vec3 first = perpendicular(direction),
         along = body->dimension == 3
                     ? unit_vector(add_scaled(first, 0.618, cross(direction, first)))
                     : first,
         across = cross(direction, along);
    Intervals intervals = {0};
    for (const Facet *f = body->facets.items; f < body->facets.items + body->facets.count; f++) {
        Vec3 corners[3] = {0};
        for (int k = 0; k < body->dimension; k++) {
            Vec3 at = body->points.items[f->corners[k]];
            corners[k] = (Vec3){axisymmetric ? M_PI * square(at.y) : dot(at, along),
                                dot(subtract(at, box.low), across) / spacing};
        }
        if (body->dimension == 3)
            add_triangle(corners, &intervals);
        else
            PUSH(intervals, (Interval){0, lesser(corners[0].x, corners[1].x),
                                       greater(corners[0].x, corners[1].x)});
    }
    double area = covered_length(&intervals) * spacing;
    free(intervals.items);
    return area;
}
