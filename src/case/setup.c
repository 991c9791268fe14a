#include "case/setup.h"

#include "base/text.h"
#include "case/earlier_run.h"
#include "case/fit.h"
#include "case/groups.h"
#include "case/placement.h"
#include "case/sections.h"
#include "mesh/import/foreign.h"
#include "parallel/mesh_file.h"
#include "parallel/partition.h"
#include "parallel/periodic.h"

static bool join_periodic(const Case *c, Team team, Mesh *mesh, Error *error) {
    for (int b = 0; b < c->solver.boundary_count; b++) {
        const Boundary *boundary = &c->solver.boundaries[b];
        Mismatch mismatch;
        if (boundary->kind->role != BOUNDARY_PERIODIC || b >= boundary->partner ||
            periodic_join(team, mesh, b, boundary->partner, &mismatch))
            continue;
        const char *partner = c->solver.boundaries[boundary->partner].name;
        if (mismatch.turn > 0)
            return refuse_entry(
                boundary_entry(c, b), error,
                "'%s' is not a shifted copy of it, but turned by %.3g degrees, and "
                "rotational periodicity is not supported; mesh the whole circle, or "
                "use type symmetry if both are mirror planes of the flow",
                partner, mismatch.turn);
        return refuse_entry(boundary_entry(c, b), error,
                            "'%s' is not a shifted copy of it, near (%g, %g, %g); mesh both "
                            "alike and unturned, with Gmsh's Periodic or Transfinite",
                            partner, mismatch.at.x, mismatch.at.y, mismatch.at.z);
    }
    return true;
}

static bool supplies_gas(const Boundary *boundary) {
    return boundary->state.density > 0 || boundary_holds_flow(boundary);
}

static bool check_has_gas(const Case *c, const Solver *solver, const Primitive *initial,
                          Error *error) {
    int64_t sources = count_boundaries(&c->solver, supplies_gas);
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        sources += initial[cell].density > 0;
    return team_sum(solver->domain.team, sources) > 0 ||
           refuse_entry(entry_find(c->document, "initial"), error,
                        "the domain starts empty, and no boundary lets gas in; start with gas, or "
                        "add a reservoir");
}

static bool check_attitude(Case *c, const Mesh *mesh, Error *error) {
    const Entry *up = case_entry(c, "reference", "up");
    Vec3 stream = c->solver.freestream.velocity;
    if (!up && mesh->dimension == 3 && case_entry(c, "freestream", "velocity") &&
        fabs(stream.z) > fabs(stream.y))
        warnings_add(&c->warnings, "lift_axis",
                     "The free stream is turned toward z, but lift and pitch are taken with y up. "
                     "Set reference.up to z, or to y if that is meant.");
    return mesh->dimension == 3 || !c->solver.reference.z_is_up ||
           refuse_entry(up, error, "a 2D mesh lies in the x-y plane, so y is up; remove this");
}

static bool start(Case *c, Solver *solver, Error *error) {
    const Grid *grid = &solver->domain.grid;
    Primitive *initial = NEW(Primitive, (size_t)grid->owned);
    bool valid =
        !c->earlier_run || earlier_run_read(c->earlier_run, solver, initial, &c->warnings, error);
    for (LocalIndex cell = 0; cell < grid->owned && valid && c->initial; cell++)
        valid = state_evaluate(c->initial, grid->cells[cell].centroid, &initial[cell], error);
    valid = team_agree(solver->domain.team, valid, error) &&
            check_has_gas(c, solver, initial, error) &&
            check_wall_formulas(&solver->problem, error);
    if (valid)
        solver_start(solver, initial, c->earlier_run != NULL);
    free(initial);
    return valid && fit_particles(c, solver, error);
}

bool load_mesh(const MeshSource *source, Team team, Mesh *mesh, Error *error) {
    if (!team_agree(team, team.rank != 0 || mesh_check_format(source->path, error), error))
        return false;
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
                 assign_boundaries(c, team, &mesh, error) && place_mesh(c, team, &mesh, error) &&
                 check_attitude(c, &mesh, error) && join_periodic(c, team, &mesh, error);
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
