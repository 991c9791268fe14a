// Triangles that can be edited: edges split, collapsed and flipped. Indices stay valid throughout,
// but pointers do not outlast a split.
#pragma once

#include "mesh/body/surface/triangle.h"

// A *line* is a chain of edges that must stay, numbered from 1. Lines part the surface into
// *patches*. Only remeshing uses those, and the members after them.
typedef struct {
    uint32_t corners[3], part;
    bool gone;
    uint32_t lines[3], patch; // side k runs from corner k to the next
    uint32_t home;            // the given facet nearest to the centroid
    Vec3 foot, normal;        // the nearest point there, and the smooth surface's normal
} Triangle;

typedef struct {
    Vec3 at;
    Indices fan; // its triangles, in no order; none if it is gone
    uint32_t stamp;
    uint32_t line;
    Vec3 normal;  // of the surface there; zero on a line or at a tip
    bool resting; // to be left as it is
    bool fixed;   // a tip, or a corner of lines
    bool sharp;   // a tip, or on a sharp line
    bool bent;    // the surface turns more here than the triangles resolve
    double size;
} Vertex;

typedef struct {
    ARRAY(Vertex) vertices;
    ARRAY(Triangle) triangles;
    uint32_t stamp;
} Fabric;

typedef struct {
    uint32_t count;                // of its triangles
    uint32_t triangles[2], far[2]; // the first two, and their corners that are not on it
    uint32_t line;
} Edge;

// Keeps the indices of points and facets.
Fabric fabric_create(const Body *body);
void fabric_release(Fabric *fabric);

// Replaces the body's points and facets with those that are not gone, in their order.
void fabric_store(const Fabric *fabric, Body *body);

// Drops the triangles that are gone, which changes the indices of the others.
void fabric_compact(Fabric *fabric);

Edge fabric_edge(const Fabric *fabric, uint32_t a, uint32_t b);
void fabric_set_line(Fabric *fabric, uint32_t a, uint32_t b, uint32_t line);

// Sets `ring` to the vertices that share an edge with this one.
void fabric_ring(Fabric *fabric, uint32_t vertex, Indices *ring);

void fabric_remove(Fabric *fabric, uint32_t triangle);

// Returns the new vertex. The halves of a triangle inherit from it.
uint32_t fabric_split(Fabric *fabric, uint32_t a, uint32_t b, Vec3 at);

// Whether a manifold would stay one, of the same topology.
bool fabric_can_collapse(Fabric *fabric, uint32_t from, uint32_t to);
void fabric_collapse(Fabric *fabric, uint32_t from, uint32_t to);

// The edge has two triangles that agree in orientation. `flipped` receives what they would become.
bool fabric_can_flip(const Fabric *fabric, uint32_t a, uint32_t b, Corners flipped[2]);
void fabric_flip(Fabric *fabric, uint32_t a, uint32_t b);

// Which corner a vertex is, or -1.
static inline int corner_of(const Triangle *triangle, uint32_t vertex) {
    const uint32_t *c = triangle->corners;
    return c[0] == vertex ? 0 : c[1] == vertex ? 1 : c[2] == vertex ? 2 : -1;
}

static inline Vec3 place_of(const Fabric *fabric, uint32_t vertex) {
    return fabric->vertices.items[vertex].at;
}

static inline Corners corners_of(const Fabric *fabric, const Triangle *triangle) {
    const uint32_t *c = triangle->corners;
    return (Corners){{place_of(fabric, c[0]), place_of(fabric, c[1]), place_of(fabric, c[2])}};
}

static inline Triangle *fan_triangle(const Fabric *fabric, uint32_t vertex, size_t i) {
    return &fabric->triangles.items[fabric->vertices.items[vertex].fan.items[i]];
}

static inline size_t fan_count(const Fabric *fabric, uint32_t vertex) {
    return fabric->vertices.items[vertex].fan.count;
}
