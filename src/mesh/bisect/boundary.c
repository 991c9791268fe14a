// The normals at the two ends of an edge each give an angle between the edge and the boundary. The
// edge is bowed only if both agree that it bends, so a flat face beside a curve or a kink stays
// flat.
#include "mesh/bisect/boundary.h"

#include "mesh/bisect/limits.h"
#include "mesh/geometry.h"

// A boundary face at one of its corners, with the side that starts there.
typedef struct {
    GlobalIndex node, next, previous;
    Vec3 place, to_next, to_previous, normal;
    double weight;
    size_t edge, previous_edge;
    int patch;
    size_t face; // the index of its first corner, as they were added
} Corner;

typedef struct {
    int dimension;
    ARRAY(Corner) corners; // by node
    GlobalIndex *nodes;    // theirs
    bool *bent;            // by face: it is not in one plane with all its smooth neighbours
    const bool *bowed;     // by edge, once a first pass has found them
} Boundary;

static Vec3 unit(Vec3 a) {
    return scale(1 / norm(a), a);
}

static int compare_corners(const void *first, const void *second) {
    return compare_index_lists(
        (GlobalIndex[]){((const Corner *)first)->node, ((const Corner *)first)->next},
        (GlobalIndex[]){((const Corner *)second)->node, ((const Corner *)second)->next}, 2);
}

// The weights are Max's, which give the exact normal of a circle or a sphere through the points.
static void add_face(Boundary *boundary, const Edges *edges, size_t i, int slot) {
    const MeshCell *cell = &edges->mesh->cells.items[i];
    const ShapeFace *face = &shapes[cell->shape].faces[slot];
    int count = face->corner_count;
    size_t index = boundary->corners.count;
    Vec3 normal = face_geometry(cell, slot, false).normal;
    for (int k = 0; k < count; k++) {
        int at = face->corners[k], next = face->corners[(k + 1) % count],
            previous = face->corners[(k + count - 1) % count];
        Vec3 a = subtract(cell->corners[next], cell->corners[at]),
             b = subtract(cell->corners[previous], cell->corners[at]);
        double weight = count == 2 ? 1 / norm(a) : norm(cross(a, b)) / (dot(a, a) * dot(b, b));
        // A warped face has another normal at each corner.
        Vec3 own = count == 4 && dot(cross(a, b), normal) > 0.1 * norm(a) * norm(b)
                       ? unit(cross(a, b))
                       : normal;
        PUSH(boundary->corners,
             (Corner){cell->nodes[at], cell->nodes[next], cell->nodes[previous], cell->corners[at],
                      a, b, own, weight, edge_between(edges, i, at, next),
                      edge_between(edges, i, at, previous), boundary_of(cell->neighbors[slot]),
                      index});
    }
}

typedef struct {
    const Corner *first, *end;
} Fan;

static Fan fan_at(const Boundary *boundary, GlobalIndex node) {
    const Corner *corners = boundary->corners.items;
    return (Fan){corners + lower_bound(boundary->nodes, boundary->corners.count, node),
                 corners + lower_bound(boundary->nodes, boundary->corners.count, node + 1)};
}

// The boundary at a node, on the smooth side that a face belongs to.
typedef struct {
    Vec3 normal;
    bool rim;  // the side ends here, so the normal is one-sided
    bool flat; // all its faces here lie in one plane
} Side;

static void find_bent_faces(Boundary *boundary) {
    boundary->bent = NEW(bool, boundary->corners.count);
    for (size_t k = 0; k < boundary->corners.count; k++) {
        const Corner *own = &boundary->corners.items[k];
        Fan fan = fan_at(boundary, own->node);
        for (const Corner *c = fan.first; c < fan.end; c++)
            boundary->bent[own->face] |= dot(c->normal, own->normal) > SMOOTH_COSINE &&
                                         norm(subtract(c->normal, own->normal)) >= FLAT_ANGLE;
    }
}

// Another boundary that is flat and cuts this one squarely is taken for a mirror plane or the axis,
// which the normal then lies in.
static Side side_at(const Boundary *boundary, GlobalIndex node, Vec3 facing, int patch) {
    Fan fan = fan_at(boundary, node);
    Side side = {.flat = true};
    for (const Corner *c = fan.first; c < fan.end; c++)
        if (dot(c->normal, facing) > SMOOTH_COSINE) {
            side.normal = add_scaled(side.normal, c->weight, c->normal);
            side.flat &= norm(subtract(c->normal, facing)) < FLAT_ANGLE;
        }
    side.normal = norm(side.normal) > 0 ? unit(side.normal) : facing;
    Vec3 one_sided = side.normal, plane = {0};
    for (const Corner *c = fan.first; c < fan.end; c++) {
        if (fabs(dot(c->normal, facing)) > SMOOTH_COSINE) // the same side, or a thin wall's back
            continue;
        side.flat = false;
        Vec3 across = tangential(c->normal, plane);
        if (c->patch == patch || boundary->bent[c->face] ||
            square(dot(c->normal, one_sided)) > (1 - SMOOTH_COSINE) / 2) {
            side.rim = true;
        } else if (norm(across) > 0.5) { // not the same plane again
            side.normal = unit(tangential(side.normal, unit(across)));
            plane = norm(plane) > 0 ? plane : c->normal;
        }
    }
    return side;
}

// True if an edge that the first pass bowed goes on from `node` in about this direction.
static bool curve_goes_on(const Boundary *boundary, GlobalIndex node, Vec3 direction) {
    Fan fan = fan_at(boundary, node);
    for (const Corner *c = fan.first; c < fan.end && boundary->bowed; c++)
        if ((boundary->bowed[c->edge] && dot(unit(c->to_next), direction) > SMOOTH_COSINE) ||
            (boundary->bowed[c->previous_edge] &&
             dot(unit(c->to_previous), direction) > SMOOTH_COSINE))
            return true;
    return false;
}

// How far the side with the normal `facing` rises over the middle of the edge from `from`, and in
// `normal` which way.
static double rise(const Boundary *boundary, const Corner *from, Vec3 facing, int patch,
                   Vec3 *normal) {
    Side start = side_at(boundary, from->node, facing, patch),
         end = side_at(boundary, from->next, facing, patch);
    Vec3 along = unit(from->to_next);
    double first = asin(clamp(-dot(start.normal, along), -1, 1)),
           second = asin(clamp(dot(end.normal, along), -1, 1));
    if (start.rim && !end.rim && curve_goes_on(boundary, from->next, along))
        first = second;
    if (end.rim && !start.rim && curve_goes_on(boundary, from->node, scale(-1, along)))
        second = first;
    double least = lesser(fabs(first), fabs(second));
    *normal = facing;
    if (first * second <= 0 || least < FLAT_ANGLE)
        return 0;
    if (boundary->dimension == 3)
        *normal = unit(tangential(add(start.normal, end.normal), along));
    double angle = lesser(fabs(first + second) / 2, 2 * least);
    return copysign(norm(from->to_next) / 2 * tan(angle / 2), first);
}

// An edge may cut across a flat face between two points of its rounded rim.
static bool is_beside_flat(const Boundary *boundary, const Corner *corner) {
    return !boundary->bent[corner->face] ||
           side_at(boundary, corner->previous, corner->normal, corner->patch).flat;
}

// In 3D an edge has a face on each side, which run along it in opposite directions. On a thin wall
// it has two more, which face the other way.
static const Corner *face_across(const Boundary *boundary, const Corner *from) {
    Fan fan = fan_at(boundary, from->next);
    const Corner *found = NULL;
    for (const Corner *c = fan.first; c < fan.end; c++) {
        if (c->next != from->node || dot(c->normal, from->normal) < -SMOOTH_COSINE)
            continue;
        if (found)
            return NULL;
        found = c;
    }
    return found;
}

static EdgeCurve edge_curve(const Boundary *boundary, const Corner *from) {
    Vec3 first, second;
    if (boundary->dimension == 2)
        return (EdgeCurve){
            scale(rise(boundary, from, from->normal, from->patch, &first), from->normal),
            from->normal};
    const Corner *other = face_across(boundary, from);
    if (!other)
        return (EdgeCurve){.sharp = true};
    bool flat[2] = {is_beside_flat(boundary, from), is_beside_flat(boundary, other)};
    if (dot(from->normal, other->normal) > SMOOTH_COSINE) {
        Vec3 facing = unit(add(from->normal, other->normal));
        double height = rise(boundary, from, facing, from->patch, &first);
        return (EdgeCurve){scale(flat[0] || flat[1] ? 0 : height, first), facing};
    }
    // Each side's rise is made up along the other side, so that the point stays on both.
    double heights[2] = {rise(boundary, from, from->normal, from->patch, &first),
                         rise(boundary, from, other->normal, other->patch, &second)};
    Vec3 on_second = cross(second, from->to_next), on_first = cross(first, from->to_next),
         bow = {0};
    heights[0] *= boundary->bent[from->face];
    heights[1] *= boundary->bent[other->face];
    if (fabs(dot(first, second)) < SMOOTH_COSINE)
        bow = add(scale(heights[0] / dot(on_second, first), on_second),
                  scale(heights[1] / dot(on_first, second), on_first));
    return (EdgeCurve){bow, .sharp = true};
}

EdgeCurve *boundary_curves(const Edges *edges) {
    const Mesh *mesh = edges->mesh;
    Boundary boundary = {mesh->dimension};
    for (size_t i = 0; i < mesh->cells.count; i++)
        for (int slot = 0; slot < shapes[mesh->cells.items[i].shape].face_count; slot++)
            if (mesh->cells.items[i].neighbors[slot] < 0)
                add_face(&boundary, edges, i, slot);
    size_t count = boundary.corners.count;
    sort(boundary.corners.items, count, sizeof(Corner), compare_corners);
    boundary.nodes = NEW(GlobalIndex, count);
    for (size_t c = 0; c < count; c++)
        boundary.nodes[c] = boundary.corners.items[c].node;
    find_bent_faces(&boundary);
    EdgeCurve *curves = NEW(EdgeCurve, edges->count);
    bool *bowed = NEW(bool, edges->count);
    for (int pass = 0; pass < 2; pass++) { // the second continues the curves up to their rims
        for (size_t c = 0; c < count; c++) {
            const Corner *corner = &boundary.corners.items[c];
            if (corner->node < corner->next)
                curves[corner->edge] = edge_curve(&boundary, corner);
        }
        for (size_t e = 0; e < edges->count; e++)
            bowed[e] = norm(curves[e].bow) > 0;
        boundary.bowed = bowed;
    }
    free(bowed);
    free(boundary.bent);
    free(boundary.nodes);
    free(boundary.corners.items);
    return curves;
}
