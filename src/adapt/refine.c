#include "adapt/refine.h"

#include "mesh/bisect.h"

// A wall cell as high as the boundary layer counts as this much of a change of the flow.
static const double wall_weight = 10;

// Thin gas does little to the loads, so a need goes with this power of the pressure.
static const double pressure_power = 0.25;

typedef struct {
    const FlowMap *map;
    double greatest_pressure, speed_scale;
} Survey;

// The change toward each neighbour is shared among the cell's edges as they run that way.
static double edge_need(const void *context, size_t index, int from, int to) {
    const Survey *survey = context;
    const FlowMap *map = survey->map;
    const MeshCell *cell = &map->mesh.cells.items[index];
    const FlowSample *own = &map->samples[index];
    Vec3 edge = subtract(cell->corners[to], cell->corners[from]);
    double need = 0;
    for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
        FaceGeometry face = face_geometry(cell, slot, false);
        GlobalIndex other = cell->neighbors[slot];
        double across = fabs(dot(edge, face.normal)),
               width =
                   2 * fabs(dot(subtract(face.center, map->geometry[index].centroid), face.normal));
        if (other >= 0) {
            const FlowSample *beyond = &map->samples[other];
            double change = greater(flow_difference(own, beyond),
                                    norm(subtract(own->state.velocity, beyond->state.velocity)) /
                                        survey->speed_scale);
            need = greater(need, change * lesser(across / width, 1));
        } else if (own->layer > 0) {
            need = greater(need, wall_weight * lesser(across, width) / own->layer);
        }
    }
    return need * pow(pressure_of(own->state) / survey->greatest_pressure, pressure_power);
}

bool refine_mesh(const FlowMap *map, size_t cells, Mesh *finer, Error *error) {
    Survey survey = {map, 0, 1e-300};
    for (const FlowSample *s = map->samples; s < map->samples + map->mesh.cells.count; s++) {
        survey.greatest_pressure = greater(survey.greatest_pressure, pressure_of(s->state));
        survey.speed_scale = greater(survey.speed_scale, norm(s->state.velocity));
    }
    return mesh_bisect(&map->mesh, edge_need, &survey, cells, finer, error);
}
