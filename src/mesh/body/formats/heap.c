#include "mesh/body/formats/heap.h"

#include <stdio.h>
#include <string.h>

void heap_name_part(Heap *heap, const char *name) {
    if (strlen(name) >= MAX_NAME)
        scanner_refuse(&heap->in, "a name has over %d bytes; shorten it", MAX_NAME - 1);
    heap->listed = heap->listed && strcmp(name, heap->name) == 0;
    snprintf(heap->name, MAX_NAME, "%.*s", MAX_NAME - 1, name);
}

void heap_scan_name(Heap *heap) {
    char line[2 * MAX_NAME];
    Scanner ahead = heap->in;
    scan_line(&ahead, line, sizeof line);
    size_t length = strlen(line);
    bool quoted = length > 1 && line[0] == '"' && line[length - 1] == '"';
    if (quoted)
        line[length - 1] = '\0';
    heap_name_part(heap, line + quoted);
    skip_line(&heap->in);
}

uint32_t heap_add_point(Heap *heap, Vec3 point) {
    if (!(fabs(point.x) + fabs(point.y) + fabs(point.z) <= LARGEST_COORDINATE))
        scanner_refuse(
            &heap->in,
            "the point (%g, %g, %g) is not finite, or is beyond %g; export the body again", point.x,
            point.y, point.z, LARGEST_COORDINATE);
    if (heap->body->points.count >= MOST_POINTS)
        scanner_refuse(&heap->in, "has over %d points; export it more coarsely", MOST_POINTS);
    PUSH(heap->body->points, point);
    return (uint32_t)heap->body->points.count - 1;
}

uint32_t heap_scan_point(Heap *heap) {
    double place[3] = {0};
    for (int k = 0; k < heap->body->dimension; k++)
        place[k] = word_number(&heap->in, scan_word(&heap->in));
    return heap_add_point(heap, (Vec3){place[0], place[1], place[2]});
}

static void list_part(Heap *heap) {
    Body *body = heap->body;
    heap->listed = true;
    for (heap->part = 0; heap->part < body->parts.count; heap->part++)
        if (strcmp(body->parts.items[heap->part].name, heap->name) == 0)
            return;
    if (body->parts.count >= MOST_PARTS)
        scanner_refuse(&heap->in, "has over %d named parts; merge them", MOST_PARTS);
    Part part;
    memcpy(part.name, heap->name, MAX_NAME);
    PUSH(body->parts, part);
}

void heap_add_facet(Heap *heap, uint32_t first, uint32_t second, uint32_t third) {
    bool flat = heap->body->dimension == 2;
    int most = flat ? MOST_SEGMENTS : MOST_TRIANGLES;
    if (heap->body->facets.count >= (size_t)most)
        scanner_refuse(&heap->in, "has over %d %s; export it more coarsely", most,
                       flat ? "segments" : "triangles");
    if (heap->in.failed)
        return;
    if (!heap->listed)
        list_part(heap);
    PUSH(heap->body->facets, (Facet){{first, second, third}, heap->part});
}

static double turn_about(Vec3 normal, Vec3 a, Vec3 b, Vec3 c) {
    return dot(normal, cross(subtract(b, a), subtract(c, a)));
}

// An ear is a convex corner whose triangle holds no other corner.
static bool is_ear(const Vec3 *points, const uint32_t *corners, size_t count, size_t at,
                   Vec3 normal) {
    Vec3 a = points[corners[(at + count - 1) % count]], b = points[corners[at]],
         c = points[corners[(at + 1) % count]];
    if (turn_about(normal, a, b, c) <= 0)
        return false;
    for (size_t k = 2; k < count - 1; k++) {
        Vec3 p = points[corners[(at + k) % count]];
        // The cut that joins a hole to its polygon repeats points.
        if (turn_about(normal, a, b, p) >= 0 && turn_about(normal, b, c, p) >= 0 &&
            turn_about(normal, c, a, p) >= 0 &&
            norm(subtract(p, a)) * norm(subtract(p, b)) * norm(subtract(p, c)) > 0)
            return false;
    }
    return true;
}

void heap_add_polygon(Heap *heap, uint32_t *corners, size_t count) {
    if (count > MOST_POLYGON_CORNERS)
        scanner_refuse(&heap->in, "a face has over %d corners; export the body in triangles",
                       MOST_POLYGON_CORNERS);
    if (count < 3)
        scanner_refuse(&heap->in, "a face has under three corners; export the body again");
    if (heap->in.failed || count < 3)
        return;
    const Vec3 *points = heap->body->points.items;
    Vec3 normal = {0};
    for (size_t k = 2; k < count && count > 3; k++)
        normal =
            add(normal, facet_area(3, points, &(Facet){{corners[0], corners[k - 1], corners[k]}}));
    bool stuck = false; // only a polygon that crosses itself, or has no area, lacks an ear
    for (size_t at = 1, tried = 0; count > 3; at %= count) {
        stuck |= tried++ == count;
        if (!stuck && !is_ear(points, corners, count, at, normal)) {
            at++;
            continue;
        }
        heap_add_facet(heap, corners[(at + count - 1) % count], corners[at],
                       corners[(at + 1) % count]);
        memmove(corners + at, corners + at + 1, (--count - at) * sizeof *corners);
        tried = 0;
    }
    heap_add_facet(heap, corners[0], corners[1], corners[2]);
}
