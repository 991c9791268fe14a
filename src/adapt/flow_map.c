#include "adapt/flow_map.h"

#include <stdio.h>
#include <string.h>

// A change from wave to particles counts as this much of a change of the flow.
static const double transition_weight = 0.3;

// A point x is inside the cell if normal . x < offset for each face.
struct CellPlanes {
    Vec3 normals[MAX_FACES];
    double offsets[MAX_FACES];
};

Mesh solver_mesh(const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    Mesh mesh = {grid->dimension, 1, domain_cells(&solver->domain), grid->first};
    RESERVE(mesh.cells, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        PUSH(mesh.cells, grid->records[cell]);
    for (int b = 0; b < solver->options.boundary_count; b++) {
        Group group = {.number = b + 1};
        snprintf(group.name, sizeof group.name, "%s", solver->options.boundaries[b].name);
        PUSH(mesh.groups, group);
        PUSH(mesh.patches, (Patch){1, {b}});
    }
    return mesh;
}

// The distance over which the wall's heat flux, or its shear, would use up what drives it.
static double layer_thickness(const Solver *solver, LocalIndex wall, double speed) {
    const Gas *gas = &solver->options.gas;
    const Face *face = wall_face(&solver->problem, wall);
    Load load = span_load(&solver->averages, wall, SPAN_MEAN);
    double theta = span_wall_theta(&solver->averages, wall, SPAN_MEAN),
           hottest = greater(solver->clock.scales.hottest_theta, theta),
           viscosity = gas_viscosity(gas, (theta + hottest) / 2);
    double by_heat = conduction_drive(gas, &solver->clock.scales, theta) / fabs(load.heat),
           by_shear = viscosity * speed / norm(tangential(load.traction, face->normal));
    return fmin(fmin(by_heat, by_shear), 1e30);
}

FlowSample *flow_samples(const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    FlowSample *samples = NEW(FlowSample, (size_t)grid->owned);
    double speed = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Observed mean = cell_mean(&solver->averages, cell);
        Primitive s = solver_mean_state(solver, cell);
        samples[cell] = (FlowSample){s, clamp(mean.particle_density / s.density, 0, 1)};
        if (solver->options.mixture)
            samples[cell].makeup = solver_makeup(solver, cell, MAKEUP_MEAN);
        speed = greater(speed, norm(s.velocity));
    }
    speed = has_coefficients(&solver->options) ? norm(solver->options.freestream.velocity)
                                               : team_max(solver->domain.team, speed);
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++) {
        double *layer = &samples[wall_face(&solver->problem, w)->left].layer,
               own = layer_thickness(solver, w, speed);
        *layer = *layer > 0 ? lesser(*layer, own) : own;
    }
    return samples;
}

static Box cell_box(const void *context, size_t index) {
    const MeshCell *cell = &((const FlowMap *)context)->mesh.cells.items[index];
    Box box = empty_box();
    for (int k = 0; k < shapes[cell->shape].corner_count; k++)
        box = box_with(box, cell->corners[k]);
    return box;
}

static Box wall_cell_box(const void *map, size_t index) {
    return cell_box(map, ((const FlowMap *)map)->wall_cells.items[index]);
}

static void index_cells(FlowMap *map) {
    size_t count = map->mesh.cells.count;
    map->geometry = NEW(CellGeometry, count);
    map->planes = NEW(struct CellPlanes, count);
    for (size_t i = 0; i < count; i++) {
        const MeshCell *cell = &map->mesh.cells.items[i];
        map->geometry[i] = cell_geometry(cell, map->axisymmetric);
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
            FaceGeometry face = face_geometry(cell, slot, false);
            map->planes[i].normals[slot] = face.normal;
            map->planes[i].offsets[slot] = dot(face.normal, face.center);
        }
        if (map->samples[i].layer > 0)
            PUSH(map->wall_cells, i);
    }
    map->cells = box_tree_create(count, cell_box, map);
    map->walls = box_tree_create(map->wall_cells.count, wall_cell_box, map);
}

void flow_map_gather(FlowMap *map, Team team, Mesh *mesh, FlowSample *samples, bool axisymmetric) {
    *map = (FlowMap){*mesh, axisymmetric};
    size_t count = mesh->cells.count, total;
    map->samples = team_collect(team, samples, count, sizeof *samples, &total);
    map->mesh.cells.items = team_collect(team, mesh->cells.items, count, sizeof(MeshCell), &total);
    map->mesh.cells.count = map->mesh.cells.capacity = total;
    free(mesh->cells.items);
    free(samples);
    *mesh = (Mesh){0};
    if (team.rank == 0)
        index_cells(map);
}

void flow_map_release(FlowMap *map) {
    box_tree_release(&map->walls);
    box_tree_release(&map->cells);
    free(map->wall_cells.items);
    free(map->planes);
    free(map->geometry);
    free(map->samples);
    mesh_release(&map->mesh);
    *map = (FlowMap){0};
}

static double distance_outside(const void *context, size_t cell, Vec3 point) {
    const FlowMap *map = context;
    double farthest = 0;
    for (int slot = 0; slot < MAX_FACES; slot++)
        farthest = greater(farthest, dot(map->planes[cell].normals[slot], point) -
                                         map->planes[cell].offsets[slot]);
    return farthest;
}

size_t flow_map_locate(const FlowMap *map, Vec3 point) {
    return box_tree_nearest(&map->cells, point, distance_outside, map);
}

static double wall_cell_distance(const void *context, size_t index, Vec3 point) {
    const FlowMap *map = context;
    return norm(subtract(map->geometry[map->wall_cells.items[index]].centroid, point));
}

double flow_map_layer(const FlowMap *map, Vec3 point) {
    if (map->wall_cells.count == 0)
        return INFINITY;
    size_t nearest = box_tree_nearest(&map->walls, point, wall_cell_distance, map);
    return map->samples[map->wall_cells.items[nearest]].layer;
}

double flow_difference(const FlowSample *a, const FlowSample *b) {
    Primitive s = a->state, t = b->state;
    double speed = sqrt(greater(s.theta, t.theta));
    return greater(greater(fabs(log(s.density / t.density)), fabs(log(s.theta / t.theta))),
                   norm(subtract(s.velocity, t.velocity)) / (2 * speed)) +
           transition_weight * fabs(a->particle_ratio - b->particle_ratio);
}
