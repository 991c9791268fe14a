#include "case/setup.h"

#include "base/text.h"
#include "case/earlier_run.h"
#include "case/fit.h"
#include "parallel/mesh_file.h"
#include "parallel/partition.h"
#include "parallel/periodic.h"

#include <string.h>

enum { UNSET = -1 };

static const Entry *boundary_entry(const Case *c, int boundary) {
    return entry_find(c->document, "boundaries")->children.items[boundary];
}

// What a case file calls a group. The result belongs to the caller.
static char *group_label(const Group *group) {
    return group->name[0] ? text_copy(group->name) : text_format("%d", group->number);
}

static bool refuse_unknown(const Entry *entry, const Mesh *mesh, Error *error) {
    const char **names = NEW(const char *, mesh->groups.count);
    char *list = NULL;
    for (size_t g = 0; g < mesh->groups.count; g++) {
        char *label = group_label(&mesh->groups.items[g]);
        names[g] = mesh->groups.items[g].name;
        text_list_append(&list, label);
        free(label);
    }
    const char *nearest = text_nearest(entry->key, names, mesh->groups.count);
    if (nearest && *nearest)
        entry_complain(entry, error, "the mesh has no such boundary; did you mean '%s'?", nearest);
    else
        entry_complain(entry, error, "the mesh has no such boundary; it has: %s", list);
    free(list);
    free(names);
    return false;
}

// Sets the boundary of each group that the case names. Names go before numbers.
static bool assign_groups(const Case *c, const Mesh *mesh, int *of_group, Error *error) {
    for (size_t g = 0; g < mesh->groups.count; g++)
        of_group[g] = UNSET;
    for (int b = 0; b < c->solver.boundary_count; b++) {
        const Entry *entry = boundary_entry(c, b);
        bool named = false, found = false;
        for (size_t g = 0; g < mesh->groups.count; g++)
            named |= strcmp(mesh->groups.items[g].name, entry->key) == 0;
        double number;
        bool numbered = !named && text_to_number(entry->key, &number);
        for (size_t g = 0; g < mesh->groups.count; g++) {
            if (numbered ? mesh->groups.items[g].number != number
                         : strcmp(mesh->groups.items[g].name, entry->key) != 0)
                continue;
            if (of_group[g] != UNSET)
                return refuse_entry(entry, error,
                                    "is the same group as '%s'; remove one of the two",
                                    c->solver.boundaries[of_group[g]].name);
            of_group[g] = b;
            found = true;
        }
        if (!found)
            return refuse_unknown(entry, mesh, error);
    }
    return true;
}

// Each patch needs exactly one boundary among its groups.
static bool assign_patches(const Case *c, const Mesh *mesh, const int *of_group, int *of_patch,
                           Error *error) {
    char *unset = NULL;
    for (size_t p = 0; p < mesh->patches.count; p++) {
        const Patch *patch = &mesh->patches.items[p];
        of_patch[p] = UNSET;
        for (int k = 0; k < patch->count; k++) {
            int boundary = of_group[patch->groups[k]];
            if (boundary != UNSET && of_patch[p] != UNSET && boundary != of_patch[p]) {
                free(unset);
                return refuse_entry(boundary_entry(c, boundary), error,
                                    "shares faces with '%s'; set only one of the two",
                                    c->solver.boundaries[of_patch[p]].name);
            }
            of_patch[p] = boundary != UNSET ? boundary : of_patch[p];
        }
        if (of_patch[p] == UNSET) {
            char *label = group_label(&mesh->groups.items[patch->groups[0]]);
            text_list_append(&unset, label);
            free(label);
        }
    }
    bool complete =
        !unset ||
        refuse_entry(entry_find(c->document, "boundaries"), error,
                     "these boundaries of the mesh are not set: %s; give each a type", unset);
    free(unset);
    return complete;
}

static bool assign_boundaries(const Case *c, Mesh *mesh, Error *error) {
    int *of_group = NEW(int, mesh->groups.count), *of_patch = NEW(int, mesh->patches.count);
    bool assigned = assign_groups(c, mesh, of_group, error) &&
                    assign_patches(c, mesh, of_group, of_patch, error);
    for (size_t i = 0; i < mesh->cells.count && assigned; i++) {
        MeshCell *cell = &mesh->cells.items[i];
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++)
            if (cell->neighbors[slot] < 0)
                cell->neighbors[slot] = boundary_code(of_patch[boundary_of(cell->neighbors[slot])]);
    }
    free(of_patch);
    free(of_group);
    return assigned;
}

// Puts corners that miss the axis by rounding on it, and checks the cell's boundaries against it.
static bool fit_to_axis(const Case *c, MeshCell *cell, double rounding, Error *error) {
    const Shape *shape = &shapes[cell->shape];
    for (int k = 0; k < shape->corner_count; k++) {
        Vec3 *corner = &cell->corners[k];
        if (corner->y < -rounding)
            return refuse_entry(case_entry(c, "mesh", "axisymmetric"), error,
                                "the mesh reaches below the axis, to (%g, %g); mesh only y >= 0",
                                corner->x, corner->y);
        corner->y = corner->y > rounding ? corner->y : 0;
    }
    for (int slot = 0; slot < shape->face_count; slot++) {
        if (cell->neighbors[slot] >= 0)
            continue;
        int boundary = boundary_of(cell->neighbors[slot]);
        BoundaryKind kind = c->solver.boundaries[boundary].kind;
        Vec3 a = cell->corners[shape->faces[slot].corners[0]],
             b = cell->corners[shape->faces[slot].corners[1]];
        bool on_axis = a.y == 0 && b.y == 0;
        if (kind != BOUNDARY_SYMMETRY && on_axis != (kind == BOUNDARY_AXIS))
            return refuse_entry(boundary_entry(c, boundary), error,
                                "its face from (%g, %g) to (%g, %g) is %s the axis y = 0; type "
                                "axis is for those faces, and no others",
                                a.x, a.y, b.x, b.y, on_axis ? "on" : "off");
    }
    return true;
}

static bool place_mesh(const Case *c, Team team, Mesh *mesh, Error *error) {
    double radius = 0;
    for (size_t i = 0; i < mesh->cells.count; i++) {
        for (int k = 0; k < MAX_CORNERS; k++) {
            Vec3 *corner = &mesh->cells.items[i].corners[k];
            *corner = scale(c->mesh_scale, *corner);
            radius = greater(radius, corner->y);
        }
    }
    if (!c->axisymmetric)
        return true;
    if (mesh->dimension != 2)
        return refuse_entry(
            case_entry(c, "mesh", "axisymmetric"), error,
            "the mesh is 3D; give a 2D mesh in the x-y plane, or set this to false");
    radius = team_max(team, radius);
    bool fits = true;
    for (size_t i = 0; i < mesh->cells.count && fits; i++)
        fits = fit_to_axis(c, &mesh->cells.items[i], 1e-11 * radius, error);
    return team_agree(team, fits, error);
}

static bool join_periodic(const Case *c, Team team, Mesh *mesh, Error *error) {
    for (int b = 0; b < c->solver.boundary_count; b++) {
        const Boundary *boundary = &c->solver.boundaries[b];
        Vec3 at;
        if (boundary->kind == BOUNDARY_PERIODIC && b < boundary->partner &&
            !periodic_join(team, mesh, b, boundary->partner, &at))
            return refuse_entry(boundary_entry(c, b), error,
                                "'%s' is not a shifted copy of it, near (%g, %g, %g); mesh both "
                                "alike, with Gmsh's Periodic or Transfinite",
                                c->solver.boundaries[boundary->partner].name, at.x, at.y, at.z);
    }
    return true;
}

static bool start(Case *c, Solver *solver, Error *error) {
    const Grid *grid = &solver->domain.grid;
    Primitive *initial = NEW(Primitive, (size_t)grid->owned);
    bool valid = !c->earlier_run || earlier_run_read(c->earlier_run, solver, initial, error);
    for (LocalIndex cell = 0; cell < grid->owned && valid && c->initial; cell++)
        valid = state_evaluate(c->initial, grid->cells[cell].centroid, &initial[cell], error);
    valid = team_agree(solver->domain.team, valid, error);
    if (valid)
        solver_start(solver, initial, c->earlier_run != NULL);
    free(initial);
    return valid && fit_particles(c, solver, error);
}

bool load_mesh(const MeshSource *source, Team team, Mesh *mesh, Error *error) {
    if (text_ends_with(source->path, ".h5"))
        return mesh_file_read(team, source->path, mesh, error);
    bool imported = team_agree(team, team.rank != 0 || mesh_import(source, mesh, error), error);
    if (imported)
        partition_scatter(team, mesh);
    return imported;
}

bool case_setup(Case *c, Team team, Solver *solver, Error *error) {
    *solver = (Solver){0};
    Mesh mesh = {0};
    bool ready = load_mesh(&c->mesh, team, &mesh, error) && fit_cells(c, team, &mesh, error) &&
                 assign_boundaries(c, &mesh, error) && place_mesh(c, team, &mesh, error) &&
                 join_periodic(c, team, &mesh, error);
    if (ready) {
        Domain domain;
        domain_create(&domain, team, partition_even(team.size, mesh.total_cells), mesh.cells.items,
                      mesh.dimension, c->axisymmetric);
        mesh.cells.items = NULL;
        solver_create(solver, &c->solver, &domain);
    }
    mesh_release(&mesh);
    return ready && start(c, solver, error);
}
