// The section `mesh`.
#include "base/text.h"
#include "case/sections.h"
#include "mesh/generate/generate.h"

#include <strings.h>

static bool read_parameters(Case *c, Error *error) {
    const Entry *given = case_entry(c, "mesh", "parameters");
    if (!given || given->children.count == 0)
        return true;
    MeshParameter *parameters = NEW(MeshParameter, given->children.count);
    c->mesh.parameters = parameters;
    for (size_t i = 0; i < given->children.count; i++)
        parameters[c->mesh.parameter_count++] =
            (MeshParameter){given->children.items[i]->key, entry_number(given->children.items[i])};
    size_t stray = c->body.path ? 0 : mesh_stray_parameter(&c->mesh);
    return stray == c->mesh.parameter_count ||
           refuse_entry(
               given->children.items[stray], error,
               "%s has no such parameter; only the DefineConstant lines of a .geo file give any",
               c->mesh.path);
}

static void supply_boundary(Case *c, const char *name, const char *text) {
    Entry *section = entry_find(c->document, "boundaries");
    if (!entry_find(section, name))
        entry_put(section, name, text);
}

static bool read_body(Case *c, const Entry *body, Error *error) {
    const Entry *mirror = case_entry(c, "mesh", "mirror");
    c->body.path = body->text;
    c->body.mirror = mirror            ? (MirrorAxis)(mirror->text[0] - 'x')
                     : c->axisymmetric ? MIRROR_Y
                                       : MIRROR_NONE;
    if (!entry_find(c->document, "freestream"))
        return refuse_entry(body, error,
                            "the mesh is made to suit the free stream, and the case has none; add "
                            "`freestream`, with mach: 0 for gas at rest");
    supply_boundary(c, OUTER_NAME, "{type: farfield}");
    if (c->axisymmetric)
        supply_boundary(c, AXIS_NAME, "{type: axis}");
    else if (mirror)
        supply_boundary(c, MIRROR_NAME, "{type: symmetry}");
    return true;
}

bool read_mesh(Case *c, const char *folder, Error *error) {
    Entry *file = case_entry(c, "mesh", "file"), *body = case_entry(c, "mesh", "body"),
          *source = file ? file : body;
    if (!source)
        return refuse_entry(entry_find(c->document, "mesh"), error,
                            "'file' is missing; add it, or a surface as 'body'");
    if (file && body)
        return refuse_entry(body, error, "'file' is given too, at %s; remove one of the two",
                            file->place);
    if (file && case_entry(c, "mesh", "mirror"))
        return refuse_entry(case_entry(c, "mesh", "mirror"), error,
                            "only a `body` can be halved; remove this");
    c->mesh_scale = entry_number(case_entry(c, "mesh", "scale"));
    c->axisymmetric = entry_is(case_entry(c, "mesh", "axisymmetric"), "true");
    if (!read_path(source, folder, error))
        return false;
    c->mesh.path = source->text;
    return (!body || read_body(c, body, error)) && read_parameters(c, error);
}

static Entry *find_in_any_case(const Entry *map, const char *key) {
    for (size_t i = 0; map && map->kind == ENTRY_MAP && i < map->children.count; i++)
        if (strcasecmp(map->children.items[i]->key, key) == 0 &&
            map->children.items[i]->kind != ENTRY_EMPTY)
            return map->children.items[i];
    return NULL;
}

void prefer_local_steps(Entry *document) {
    Entry *time = find_in_any_case(document, "time");
    if (find_in_any_case(find_in_any_case(document, "mesh"), "body") &&
        find_in_any_case(time, "tolerance") && !find_in_any_case(time, "stepping") &&
        !find_in_any_case(time, "end_time"))
        entry_put(time, "stepping", "local");
}

static bool is_periodic(const Boundary *boundary) {
    return boundary->kind->role == BOUNDARY_PERIODIC;
}

bool read_adaptation(Case *c, Error *error) {
    const Entry *adapt = case_entry(c, "mesh", "adapt"), *cells = case_entry(c, "mesh", "cells");
    const char *obstacle =
        c->schedule.tolerance == 0     ? "it goes on until the loads are known; add time.tolerance"
        : !c->schedule.average_auto    ? "each mesh finds its own time to average; remove "
                                         "time.average_from"
        : isfinite(c->solver.end_time) ? "it is for steady flow; remove time.end_time"
        : count_boundaries(&c->solver, is_periodic) > 0
            ? "periodic boundaries would no longer match; refine the mesh by hand"
            : NULL;
    c->course.adapts = adapt ? entry_is(adapt, "true") : c->body.path && !obstacle;
    c->course.budget = entry_number(cells);
    if (c->course.adapts && obstacle)
        return refuse_entry(adapt, error, "%s", obstacle);
    return !cells || c->body.path || c->course.adapts ||
           refuse_entry(cells, error, "a `file` keeps its cells; remove this, or add adapt: true");
}
