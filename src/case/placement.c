#include "case/placement.h"

#include "case/groups.h"
#include "mesh/geometry.h"

// Puts corners that miss the axis by rounding on it, and checks the cell's boundaries against it.
static bool fit_to_axis(const Case *c, MeshCell *cell, double rounding, Error *error) {
    const Shape *shape = &shapes[cell->shape];
    double area = cell_geometry(cell, false).measure;
    for (int k = 0; k < shape->corner_count; k++) {
        Vec3 *corner = &cell->corners[k];
        if (corner->y < -rounding)
            return refuse_entry(case_entry(c, "mesh", "axisymmetric"), error,
                                "the mesh reaches below the axis, to (%g, %g); mesh only y >= 0",
                                corner->x, corner->y);
        corner->y = corner->y > rounding ? corner->y : 0;
    }
    if (cell_geometry(cell, false).measure < area / 2)
        return refuse_entry(case_entry(c, "mesh", "axisymmetric"), error,
                            "the axis misses y = 0 by up to %g, more than the cell at x = %g can "
                            "take up; put the mesh's axis on y = 0",
                            rounding, cell->corners[0].x);
    for (int slot = 0; slot < shape->face_count; slot++) {
        if (cell->neighbors[slot] >= 0)
            continue;
        int boundary = boundary_of(cell->neighbors[slot]);
        BoundaryRole role = c->solver.boundaries[boundary].kind->role;
        Vec3 a = cell->corners[shape->faces[slot].corners[0]],
             b = cell->corners[shape->faces[slot].corners[1]];
        bool on_axis = a.y == 0 && b.y == 0;
        if (role != BOUNDARY_SYMMETRY && on_axis != (role == BOUNDARY_AXIS))
            return refuse_entry(boundary_entry(c, boundary), error,
                                "its face from (%g, %g) to (%g, %g) is %s the axis y = 0; type "
                                "axis is for those faces, and no others",
                                a.x, a.y, b.x, b.y, on_axis ? "on" : "off");
    }
    return true;
}

// The farthest from y = 0 that a corner lies which belongs there, of those within `limit`.
static double axis_miss(const Case *c, const MeshCell *cell, double limit) {
    const Shape *shape = &shapes[cell->shape];
    double miss = 0;
    for (int slot = 0; slot < shape->face_count; slot++) {
        GlobalIndex other = cell->neighbors[slot];
        bool is_axis =
            other < 0 && c->solver.boundaries[boundary_of(other)].kind->role == BOUNDARY_AXIS;
        for (int k = 0; k < 2; k++) {
            double y = cell->corners[shape->faces[slot].corners[k]].y;
            if ((is_axis || y < 0) && fabs(y) <= limit)
                miss = greater(miss, fabs(y));
        }
    }
    return miss;
}

// Only as much is taken for rounding as the axis shows, so thin cells beside an exact one are kept.
static double axis_rounding(const Case *c, Team team, const Mesh *mesh) {
    Box box = empty_box();
    for (size_t i = 0; i < mesh->cells.count; i++)
        for (int k = 0; k < shapes[mesh->cells.items[i].shape].corner_count; k++)
            box = box_with(box, mesh->cells.items[i].corners[k]);
    double radius = greater(team_max(team, box.high.y), 0), right = team_max(team, box.high.x),
           length = right - team_min(team, box.low.x);
    double limit = lesser(1e-6 * greater(length, radius), 1e-3 * radius), miss = 1e-11 * radius;
    for (size_t i = 0; i < mesh->cells.count; i++)
        miss = greater(miss, axis_miss(c, &mesh->cells.items[i], limit));
    return team_max(team, miss);
}

double choose_scale(Case *c, double unit, bool speaks) {
    double chosen = c->mesh_scale > 0 ? c->mesh_scale : unit;
    if (unit != 1 && fabs(chosen - unit) > 1e-6 * unit)
        warnings_add(&c->warnings, "mesh_unit",
                     "%s states a unit of %g m, but mesh.scale makes it %g m; remove mesh.scale "
                     "to use the file's",
                     c->mesh.path, unit, chosen);
    else if (speaks && unit != 1)
        printf("note: %s is in units of %g m\n", c->mesh.path, unit);
    return chosen;
}

bool place_mesh(Case *c, Team team, Mesh *mesh, Error *error) {
    double metres = choose_scale(c, mesh->unit, team.rank == 0);
    for (size_t i = 0; i < mesh->cells.count; i++)
        for (int k = 0; k < MAX_CORNERS; k++)
            mesh->cells.items[i].corners[k] = scale(metres, mesh->cells.items[i].corners[k]);
    if (!c->axisymmetric)
        return true;
    if (mesh->dimension != 2)
        return refuse_entry(
            case_entry(c, "mesh", "axisymmetric"), error,
            "the mesh is 3D; give a 2D mesh in the x-y plane, or set this to false");
    double rounding = axis_rounding(c, team, mesh);
    bool fits = true;
    for (size_t i = 0; i < mesh->cells.count && fits; i++)
        fits = fit_to_axis(c, &mesh->cells.items[i], rounding, error);
    return team_agree(team, fits, error);
}
