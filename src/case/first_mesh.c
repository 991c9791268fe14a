#include "case/first_mesh.h"

#include "adapt/transfer.h"
#include "case/body.h"
#include "case/stored_mesh.h"
#include "parallel/seal.h"

#include <string.h>

// Only a finished comparison of two meshes is taken over, for the same boundaries.
static bool inherit_study(Case *c, const StoredMesh *stored) {
    const Course *earlier = &stored->course;
    Primitive studied = earlier->basis == BASIS_INHERITED ? earlier->studied : stored->stream;
    double cells = (double)stored->mesh.total_cells;
    if (!c->course.adapts || !(stored->change >= 0) ||
        !study_holds(studied, c->solver.freestream) ||
        stored->mesh.groups.count != (size_t)c->solver.boundary_count ||
        !course_has_room(&c->course, cells))
        return false;
    for (int b = 0; b < c->solver.boundary_count; b++)
        if (strcmp(stored->mesh.groups.items[b].name, c->solver.boundaries[b].name) != 0)
            return false;
    c->course.basis = BASIS_INHERITED;
    c->course.studied = studied;
    c->course.inherited_change = stored->change;
    return true;
}

bool first_mesh(Case *c, Team team, NewMesh *made, Error *error) {
    StoredMesh stored = {0};
    if (!load_body(c, team, error))
        return false;
    course_begin(&c->course, c->solver.boundary_count, c->body.surface.dimension);
    c->course.basis = c->body.has_thin_shock ? BASIS_SCOUTING : BASIS_NONE;
    // earlier_run_read() refuses a damaged file, with its cure.
    if (c->earlier_run && seal_verify(team, c->earlier_run, &(Error){0}) &&
        !stored_mesh_read(team, c->earlier_run, c->course.source, &stored, error)) {
        stored_mesh_release(&stored);
        return false;
    }
    FlowMap map = {0};
    bool inherits = stored.found && inherit_study(c, &stored), meshed = true;
    double fineness = inherits ? present_stage(&stored.course)->fineness : 0;
    if (stored.found) {
        flow_map_gather(&map, team, &stored.mesh, stored.samples, c->axisymmetric);
        stored.samples = NULL;
    }
    if (team.rank == 0)
        meshed = inherits ? body_mesh(c, fineness, &map, &made->mesh, error)
                          : first_body_mesh(c, &made->mesh, &fineness, error);
    if (team.rank == 0 && meshed && stored.found)
        made->states = transfer_flow(&map, &c->solver.gas, &made->mesh, false);
    if (made->states && c->solver.mixture)
        made->makeups = transfer_makeups(&map, &made->mesh, made->states, false);
    flow_map_release(&map);
    stored_mesh_release(&stored);
    team_wait_idly(team);
    MPI_Bcast(&fineness, 1, MPI_DOUBLE, 0, team.comm);
    present_stage(&c->course)->fineness = fineness;
    return meshed;
}
