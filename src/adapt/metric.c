#include "adapt/metric.h"

#include "adapt/limits.h"

// The edge across which the earlier flow changes by `fill_change`.
static double size_for_flow(const Metric *metric, Vec3 place) {
    const FlowMap *map = metric->earlier;
    size_t index = flow_map_locate(map, place);
    const MeshCell *cell = &map->mesh.cells.items[index];
    double steepest = 0;
    for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
        GlobalIndex other = cell->neighbors[slot];
        if (other >= 0)
            steepest = greater(
                steepest,
                flow_difference(&map->samples[index], &map->samples[other]) /
                    norm(subtract(map->geometry[other].centroid, map->geometry[index].centroid)));
    }
    return fill_change / (metric->fineness * steepest);
}

// A particle's mass goes with the size of the cell where it begins, and so does the loads' noise.
// So the cells stay small for as far upstream as particles reach.
static double size_at(const void *context, Vec3 place) {
    enum { SHIFTS = 8 };
    const Metric *metric = context;
    const Forecast *f = &metric->forecast;
    double distance = INFINITY, upstream = lesser(upstream_paths * f->path, f->margin);
    for (int k = 0; k <= SHIFTS; k++)
        distance = lesser(
            distance, box_distance(f->whole, add_scaled(place, upstream * k / SHIFTS, f->heading)));
    double size = (fill_size * f->size + fill_growth * distance) / metric->fineness,
           finest = metric->flight->body->dimension == 2 ? finest_fill_2d : finest_fill_3d;
    return metric->earlier ? clamp(size_for_flow(metric, place), finest * size, size) : size;
}

static Surroundings surroundings(const Metric *metric) {
    const Forecast *f = &metric->forecast;
    MirrorAxis mirror = metric->flight->mirror;
    Box domain = box_widened(f->whole, f->margin);
    if (mirror != MIRROR_NONE)
        domain.low = with_coordinate(domain.low, mirror, 0);
    if (metric->flight->body->dimension == 2)
        domain.low.z = domain.high.z = 0;
    return (Surroundings){domain, mirror, box_widened(f->whole, f->size), size_at, metric};
}

bool metric_mesh(const Metric *metric, Mesh *mesh, Error *error) {
    const Flight *flight = metric->flight;
    const Forecast *f = &metric->forecast;
    bool solid = flight->body->dimension == 3;
    double unit = f->size / metric->fineness;
    Blueprint blueprint = {
        .name = flight->name,
        .body = flight->body,
        .axisymmetric = flight->axisymmetric,
        .facets = {.largest = largest_facet * unit,
                   .smallest = (solid ? smallest_facet_3d : smallest_facet_2d) * unit,
                   .turn = facet_turn / metric->fineness,
                   .sharp = (solid ? sharp_facet_3d : sharp_facet_2d) * unit,
                   .growth = facet_growth / metric->fineness},
        .reach = lesser(f->margin / 2, layer_reach * f->size +
                                           (f->has_thin_shock ? lesser(f->standoff, f->size) : 0)),
        .plan_layers = plan_columns,
        .surroundings = surroundings(metric)};
    return mesh_generate(&blueprint, mesh, error);
}
