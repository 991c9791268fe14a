#include "mesh/generate/generate.h"

#include "mesh/generate/proximity.h"

// Facets with their corners on a curved surface cut across it: at 20 degrees a facet, a sphere
// loses 3% of its section. So each point moves out by the mean gap between its facets and the body.
static void straddle_body(const Body *body, MirrorAxis mirror, Body *wall) {
    int dimension = wall->dimension;
    Vec3 *points = wall->points.items, *moves = NEW(Vec3, wall->points.count);
    double *areas = NEW(double, wall->points.count);
    Proximity proximity = proximity_create(body, body->points.items);
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++) {
        Vec3 area = facet_area(dimension, points, f), middle = {0};
        for (int k = 0; k < dimension; k++)
            middle = add_scaled(middle, 1.0 / dimension, points[f->corners[k]]);
        size_t nearest;
        Vec3 foot = proximity_foot(&proximity, middle, &nearest),
             beneath = facet_area(dimension, body->points.items, &body->facets.items[nearest]);
        // A parabola's mean gap is 2/3 of that at the middle, and a paraboloid's 3/4.
        double gap = dot(beneath, area) > 0 ? dimension / (dimension + 1.0) *
                                                  dot(subtract(foot, middle), unit_vector(area))
                                            : 0;
        for (int k = 0; k < dimension; k++) {
            moves[f->corners[k]] = add_scaled(moves[f->corners[k]], gap, area);
            areas[f->corners[k]] += norm(area);
        }
    }
    for (size_t i = 0; i < wall->points.count; i++) {
        Vec3 move = scale(1 / areas[i], moves[i]);
        if (mirror != MIRROR_NONE && coordinate_of(points[i], mirror) <= 2 * norm(move))
            move = with_coordinate(move, mirror, 0);
        points[i] = add(points[i], move);
    }
    proximity_release(&proximity);
    free(areas);
    free(moves);
}

static void mark_wall(const Body *wall, Elements *elements) {
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++)
        PUSH(elements->elements,
             (Element){
                 .nodes = {f->corners[0], f->corners[1], wall->dimension == 3 ? f->corners[2] : 0},
                 .group =
                     elements_group(elements, wall->dimension - 1, wall->parts.items[f->part].name),
                 .shape = wall->dimension == 3 ? SHAPE_TRIANGLE : SHAPE_LINE});
}

// The name of the domain's side that all of this lies in, or null.
static const char *side_name(const Blueprint *blueprint, Box box) {
    const Surroundings *around = &blueprint->surroundings;
    for (int axis = 0; axis < blueprint->body->dimension; axis++) {
        if (coordinate_of(box.low, axis) == coordinate_of(around->domain.high, axis))
            return OUTER_NAME;
        if (coordinate_of(box.high, axis) == coordinate_of(around->domain.low, axis))
            return axis != around->mirror    ? OUTER_NAME
                   : blueprint->axisymmetric ? AXIS_NAME
                                             : MIRROR_NAME;
    }
    return NULL;
}

static void mark_sides(const Blueprint *blueprint, Elements *elements) {
    for (size_t i = 0, cells = elements->elements.count; i < cells; i++) {
        Element cell = elements->elements.items[i];
        for (int slot = 0; slot < shapes[cell.shape].face_count; slot++) {
            const ShapeFace *face = &shapes[cell.shape].faces[slot];
            Element marker = {.shape = face_shape(face)};
            Box box = empty_box();
            for (int k = 0; k < face->corner_count; k++) {
                marker.nodes[k] = cell.nodes[face->corners[k]];
                box = box_with(box, elements->nodes.items[marker.nodes[k]].position);
            }
            const char *name = side_name(blueprint, box);
            if (!name)
                continue;
            marker.group = elements_group(elements, blueprint->body->dimension - 1, name);
            PUSH(elements->elements, marker);
        }
    }
}

static bool mesh_about(const Blueprint *blueprint, const Body *wall, Mesh *mesh, Error *error) {
    const Surroundings *around = &blueprint->surroundings;
    Rails rails = rails_march(wall, around->mirror, blueprint->reach);
    Column *columns = NEW(Column, wall->points.count);
    GlobalIndex *tops = NEW(GlobalIndex, wall->points.count);
    Layering layering = blueprint->plan_layers(around->context, &rails, columns);
    Elements elements = {.group_word = "boundary"};
    layers_grow(&rails, columns, layering, around->domain, &elements, tops);
    bool made = fill_domain(blueprint->name, wall, tops, around, &elements, error);
    if (made) {
        mark_sides(blueprint, &elements);
        mark_wall(wall, &elements);
        made = mesh_connect(blueprint->name, &elements, mesh, error);
    }
    elements_release(&elements);
    free(tops);
    free(columns);
    rails_release(&rails);
    return made;
}

bool mesh_generate(const Blueprint *blueprint, Mesh *mesh, Error *error) {
    const Body *body = blueprint->body;
    MirrorAxis mirror = blueprint->surroundings.mirror;
    Body wall = {0};
    bool made = true;
    if (body->dimension == 2)
        outline_remesh(body, mirror, blueprint->facets, &wall);
    else
        made = surface_remesh(blueprint->name, body, mirror, blueprint->facets, &wall, error);
    if (made && body->dimension == 3)
        straddle_body(body, mirror, &wall);
    made = made && mesh_about(blueprint, &wall, mesh, error);
    body_release(&wall);
    return made;
}
