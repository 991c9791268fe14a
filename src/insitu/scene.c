#include "insitu/scene.h"

#include "base/files.h"
#include "case/json.h"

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
    Box all = boundary_box(&solver->problem, ALL_BOUNDARIES);
    for (int b = 0; b < solver->options.boundary_count; b++) {
        BoundaryRole role = solver->options.boundaries[b].kind->role;
        if (role != BOUNDARY_SYMMETRY && role != BOUNDARY_AXIS)
            continue;
        Box box = boundary_box(&solver->problem, b);
        const double low[] = {box.low.x, box.low.y, box.low.z},
                     high[] = {box.high.x, box.high.y, box.high.z};
        for (int axis = 0; axis < (solver->domain.grid.dimension == 2 ? 2 : 3); axis++)
            if (high[axis] - low[axis] <= 1e-9 * box_diagonal(all))
                json_array_append_new(planes, json_pack("[if]", axis, low[axis]));
    }
    return planes;
}

static json_t *stream_to_json(const SolverOptions *options) {
    Primitive s = options->freestream;
    if (!options->has_freestream)
        return json_null();
    return json_pack("{s:f, s:[fff], s:f, s:f, s:f}", "density", s.density, "velocity",
                     s.velocity.x, s.velocity.y, s.velocity.z, "temperature",
                     s.theta / options->gas.gas_constant, "pressure", s.density * s.theta,
                     "mean_free_path", path_of(&options->gas, s));
}

static json_t *species_to_json(const Mixture *mixture) {
    json_t *names = json_array();
    for (int s = 0; mixture && s < mixture->count; s++)
        json_array_append_new(names, json_string(mixture->species[s].name));
    return names;
}

static json_t *probes_to_json(const Case *c) {
    json_t *probes = json_object();
    for (const ProbeOptions *p = c->probes.items; p < c->probes.items + c->probes.count; p++)
        json_object_set_new(probes, p->entry->key,
                            json_pack("[fff]", p->position.x, p->position.y, p->position.z));
    return probes;
}

json_t *scene_describe(const Case *c, const Solver *solver, const char *output_folder) {
    const SolverOptions *options = &solver->options;
    Gas perfect = perfect_gas(options);
    const Entry *pictures = case_entry(c, "insitu", "options");
    char *folder = path_resolve(".", output_folder);
    json_t *scene =
        json_pack("{s:o?, s:i, s:b, s:b, s:s?}", "output", json_string_nocheck(folder), "dimension",
                  solver->domain.grid.dimension, "axisymmetric", solver->domain.grid.axisymmetric,
                  "local_stepping", options->local_stepping, "live", c->insitu.live);
    json_object_set_new(scene, "freestream", stream_to_json(options));
    json_object_set_new(scene, "up", json_string(options->reference.z_is_up ? "z" : "y"));
    json_object_set_new(scene, "up_is_given", json_boolean(case_entry(c, "reference", "up")));
    json_object_set_new(scene, "timed", json_boolean(isfinite(options->end_time)));
    json_object_set_new(scene, "probes", probes_to_json(c));
    json_object_set_new(scene, "domain",
                        box_to_json(boundary_box(&solver->problem, ALL_BOUNDARIES)));
    json_object_set_new(scene, "body", box_to_json(boundary_box(&solver->problem, ALL_WALLS)));
    json_object_set_new(scene, "mirrors", mirrors(solver));
    json_object_set_new(scene, "temperature", temperature_range(solver));
    json_object_set_new(scene, "pressure", json_real(solver->clock.scales.greatest_pressure));
    json_object_set_new(scene, "gas_constant", json_real(options->gas.gas_constant));
    json_object_set_new(scene, "gamma", json_real(gas_gamma(&perfect)));
    json_object_set_new(scene, "species", species_to_json(options->mixture));
    json_object_set_new(scene, "kn_ref", json_real(options->criterion.kn_ref));
    json_object_set_new(scene, "n_ema", json_real(options->criterion.ema_steps));
    json_object_set_new(scene, "cells", json_integer(domain_cells(&solver->domain)));
    json_object_set_new(scene, "particles_per_cell", json_integer(options->particles_per_cell));
    json_object_set_new(scene, "options", pictures ? entry_to_json(pictures) : json_object());
    free(folder);
    return scene;
}
