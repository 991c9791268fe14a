#include "mesh/body/surface/fabric.h"

#include <string.h>

static void attach(Fabric *fabric, uint32_t vertex, uint32_t triangle) {
    PUSH(fabric->vertices.items[vertex].fan, triangle);
}

static void detach(Fabric *fabric, uint32_t vertex, uint32_t triangle) {
    Indices *fan = &fabric->vertices.items[vertex].fan;
    for (size_t i = 0; i < fan->count; i++) {
        if (fan->items[i] == triangle) {
            fan->items[i] = fan->items[--fan->count];
            return;
        }
    }
}

static void add_triangle(Fabric *fabric, Triangle triangle) {
    for (int k = 0; k < 3; k++)
        attach(fabric, triangle.corners[k], (uint32_t)fabric->triangles.count);
    PUSH(fabric->triangles, triangle);
}

static void replace_corner(Fabric *fabric, uint32_t triangle, uint32_t old, uint32_t vertex) {
    Triangle *own = &fabric->triangles.items[triangle];
    for (int k = 0; k < 3; k++)
        own->corners[k] = own->corners[k] == old ? vertex : own->corners[k];
    detach(fabric, old, triangle);
    attach(fabric, vertex, triangle);
}

Fabric fabric_create(const Body *body) {
    Fabric fabric = {0};
    RESERVE(fabric.vertices, body->points.count);
    RESERVE(fabric.triangles, body->facets.count);
    for (size_t i = 0; i < body->points.count; i++)
        PUSH(fabric.vertices, (Vertex){.at = body->points.items[i]});
    for (uint32_t i = 0; i < body->facets.count; i++) {
        Triangle triangle = {.part = body->facets.items[i].part, .home = i};
        memcpy(triangle.corners, body->facets.items[i].corners, sizeof triangle.corners);
        add_triangle(&fabric, triangle);
    }
    return fabric;
}

void fabric_release(Fabric *fabric) {
    for (size_t i = 0; i < fabric->vertices.count; i++)
        free(fabric->vertices.items[i].fan.items);
    free(fabric->vertices.items);
    free(fabric->triangles.items);
}

void fabric_store(const Fabric *fabric, Body *body) {
    body->points.count = body->facets.count = 0;
    uint32_t *index = NEW(uint32_t, fabric->vertices.count);
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        index[v] = (uint32_t)body->points.count;
        if (fan_count(fabric, v))
            PUSH(body->points, place_of(fabric, v));
    }
    for (size_t i = 0; i < fabric->triangles.count; i++) {
        const Triangle *triangle = &fabric->triangles.items[i];
        const uint32_t *c = triangle->corners;
        if (!triangle->gone)
            PUSH(body->facets, (Facet){{index[c[0]], index[c[1]], index[c[2]]}, triangle->part});
    }
    free(index);
}

void fabric_compact(Fabric *fabric) {
    for (size_t v = 0; v < fabric->vertices.count; v++)
        fabric->vertices.items[v].fan.count = 0;
    size_t count = fabric->triangles.count;
    fabric->triangles.count = 0;
    for (size_t i = 0; i < count; i++)
        if (!fabric->triangles.items[i].gone)
            add_triangle(fabric, fabric->triangles.items[i]);
}

static int side_between(const Triangle *triangle, uint32_t a, uint32_t b) {
    int i = corner_of(triangle, a), j = corner_of(triangle, b);
    return i < 0 || j < 0 ? -1 : (i + 1) % 3 == j ? i : j;
}

Edge fabric_edge(const Fabric *fabric, uint32_t a, uint32_t b) {
    Edge edge = {0};
    const Indices *fan =
        &fabric->vertices.items[fan_count(fabric, a) <= fan_count(fabric, b) ? a : b].fan;
    for (size_t i = 0; i < fan->count; i++) {
        const Triangle *triangle = &fabric->triangles.items[fan->items[i]];
        int side = side_between(triangle, a, b);
        if (side < 0)
            continue;
        if (edge.count < 2) {
            edge.triangles[edge.count] = fan->items[i];
            edge.far[edge.count] = triangle->corners[(side + 2) % 3];
            edge.line = triangle->lines[side];
        }
        edge.count++;
    }
    return edge;
}

void fabric_set_line(Fabric *fabric, uint32_t a, uint32_t b, uint32_t line) {
    for (size_t i = 0; i < fan_count(fabric, a); i++) {
        Triangle *triangle = fan_triangle(fabric, a, i);
        int side = side_between(triangle, a, b);
        if (side >= 0)
            triangle->lines[side] = line;
    }
}

void fabric_ring(Fabric *fabric, uint32_t vertex, Indices *ring) {
    ring->count = 0;
    fabric->vertices.items[vertex].stamp = ++fabric->stamp;
    for (size_t i = 0; i < fan_count(fabric, vertex); i++) {
        for (int k = 0; k < 3; k++) {
            uint32_t other = fan_triangle(fabric, vertex, i)->corners[k];
            if (fabric->vertices.items[other].stamp != fabric->stamp)
                PUSH(*ring, other);
            fabric->vertices.items[other].stamp = fabric->stamp;
        }
    }
}

void fabric_remove(Fabric *fabric, uint32_t triangle) {
    fabric->triangles.items[triangle].gone = true;
    for (int k = 0; k < 3; k++)
        detach(fabric, fabric->triangles.items[triangle].corners[k], triangle);
}

uint32_t fabric_split(Fabric *fabric, uint32_t a, uint32_t b, Vec3 at) {
    uint32_t middle = (uint32_t)fabric->vertices.count;
    PUSH(fabric->vertices, (Vertex){.at = at});
    for (Edge edge; (edge = fabric_edge(fabric, a, b)).count;) {
        Triangle half = fabric->triangles.items[edge.triangles[0]];
        for (int k = 0; k < 3; k++)
            half.corners[k] = half.corners[k] == a ? middle : half.corners[k];
        replace_corner(fabric, edge.triangles[0], b, middle);
        add_triangle(fabric, half);
        fabric_set_line(fabric, middle, edge.far[0], 0);
    }
    return middle;
}

// Stamps the neighbours of a vertex, and counts them and those that bore the stamp before.
static size_t stamp_ring(Fabric *fabric, uint32_t vertex, size_t *shared) {
    size_t count = 0;
    uint32_t before = fabric->stamp++;
    *shared = 0;
    for (size_t i = 0; i < fan_count(fabric, vertex); i++) {
        for (int k = 0; k < 3; k++) {
            uint32_t other = fan_triangle(fabric, vertex, i)->corners[k];
            uint32_t *stamp = &fabric->vertices.items[other].stamp;
            if (other == vertex || *stamp == fabric->stamp)
                continue;
            *shared += *stamp == before;
            *stamp = fabric->stamp;
            count++;
        }
    }
    return count;
}

bool fabric_can_collapse(Fabric *fabric, uint32_t from, uint32_t to) {
    size_t sides = fabric_edge(fabric, from, to).count, shared;
    bool from_is_open = stamp_ring(fabric, from, &shared) != fan_count(fabric, from);
    bool to_is_open = stamp_ring(fabric, to, &shared) != fan_count(fabric, to);
    size_t left = fan_count(fabric, from) + fan_count(fabric, to) - 2 * sides;
    if (sides == 1)
        return shared == 1 && left >= 1;
    return sides == 2 && shared == 2 && left >= 3 && !(from_is_open && to_is_open);
}

void fabric_collapse(Fabric *fabric, uint32_t from, uint32_t to) {
    Edge edge = fabric_edge(fabric, from, to);
    uint32_t sides = edge.count < 2 ? edge.count : 2, lines[2];
    for (uint32_t s = 0; s < sides; s++) {
        uint32_t kept = fabric_edge(fabric, to, edge.far[s]).line;
        lines[s] = kept ? kept : fabric_edge(fabric, from, edge.far[s]).line;
        fabric_remove(fabric, edge.triangles[s]);
    }
    Indices *fan = &fabric->vertices.items[from].fan;
    while (fan->count)
        replace_corner(fabric, fan->items[0], from, to);
    for (uint32_t s = 0; s < sides; s++)
        fabric_set_line(fabric, edge.far[s], to, lines[s]);
}

// The first triangle trades b for the other's far corner, and the second a.
bool fabric_can_flip(const Fabric *fabric, uint32_t a, uint32_t b, Corners flipped[2]) {
    Edge edge = fabric_edge(fabric, a, b);
    if (edge.count != 2 || edge.far[0] == edge.far[1] ||
        fabric_edge(fabric, edge.far[0], edge.far[1]).count)
        return false;
    for (int s = 0; s < 2; s++) {
        const Triangle *triangle = &fabric->triangles.items[edge.triangles[s]];
        for (int k = 0; k < 3; k++) {
            uint32_t corner = triangle->corners[k];
            flipped[s].at[k] = place_of(fabric, corner == (s ? a : b) ? edge.far[!s] : corner);
        }
    }
    return true;
}

void fabric_flip(Fabric *fabric, uint32_t a, uint32_t b) {
    Edge edge = fabric_edge(fabric, a, b);
    uint32_t of_a = fabric_edge(fabric, a, edge.far[1]).line,
             of_b = fabric_edge(fabric, b, edge.far[0]).line;
    replace_corner(fabric, edge.triangles[0], b, edge.far[1]);
    replace_corner(fabric, edge.triangles[1], a, edge.far[0]);
    fabric_set_line(fabric, edge.far[0], edge.far[1], 0);
    fabric_set_line(fabric, a, edge.far[1], of_a);
    fabric_set_line(fabric, b, edge.far[0], of_b);
}
