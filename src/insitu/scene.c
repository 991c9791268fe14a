#include "insitu/scene.h"

#include "base/files.h"

#include <jansson.h>

static json_t *box_to_json(Box box) {
    if (box.low.x > box.high.x)
        return json_null();
    return json_pack("[ffffff]", box.low.x, box.high.x, box.low.y, box.high.y, box.low.z,
                     box.high.z);
}

// From the coldest given temperature to the hottest that a given stream reaches when it is stopped.
static json_t *temperature_range(const Solver *solver) {
    const Scales *scales = &solver->clock.scales;
    double gas_constant = solver->options.gas.gas_constant;
    return json_pack("[ff]", scales->coldest_theta / gas_constant,
                     scales->hottest_theta / gas_constant);
}

// The coordinate planes that are symmetry planes or hold the axis, as [axis, position].
static json_t *mirrors(const Solver *solver) {
    json_t *planes = json_array();
    Box all = solver_bounds(solver, ALL_BOUNDARIES);
    for (int b = 0; b < solver->options.boundary_count; b++) {
        BoundaryKind kind = solver->options.boundaries[b].kind;
        if (kind != BOUNDARY_SYMMETRY && kind != BOUNDARY_AXIS)
            continue;
        Box box = solver_bounds(solver, b);
        const double low[] = {box.low.x, box.low.y, box.low.z},
                     high[] = {box.high.x, box.high.y, box.high.z};
        for (int axis = 0; axis < (solver->domain.grid.dimension == 2 ? 2 : 3); axis++)
            if (high[axis] - low[axis] <= 1e-9 * box_diagonal(all))
                json_array_append_new(planes, json_pack("[if]", axis, low[axis]));
    }
    return planes;
}

char *scene_describe(const Solver *solver, const char *output_folder) {
    char *folder = path_resolve(".", output_folder);
    json_t *scene =
        json_pack("{s:o?, s:i, s:b, s:b}", "output", json_string_nocheck(folder), "dimension",
                  solver->domain.grid.dimension, "local_stepping", solver->options.local_stepping,
                  "external", solver->options.has_freestream);
    json_object_set_new(scene, "domain", box_to_json(solver_bounds(solver, ALL_BOUNDARIES)));
    json_object_set_new(scene, "body", box_to_json(solver_bounds(solver, ALL_WALLS)));
    json_object_set_new(scene, "mirrors", mirrors(solver));
    json_object_set_new(scene, "temperature", temperature_range(solver));
    char *text = json_dumps(scene, JSON_COMPACT);
    json_decref(scene);
    free(folder);
    return text;
}
