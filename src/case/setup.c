#include "case/setup.h"

#include "base/text.h"
#include "case/earlier_run.h"
#include "case/fit.h"
#include "case/groups.h"
#include "case/placement.h"
#include "case/sections.h"
#include "case/stored_mesh.h"
#include "mesh/import/foreign.h"
#include "parallel/mesh_file.h"
#include "parallel/partition.h"
#include "parallel/periodic.h"

#include <string.h>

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

static bool start(Case *c, Solver *solver, const NewMesh *made, Error *error) {
    const Grid *grid = &solver->domain.grid;
    size_t owned = (size_t)grid->owned;
    Primitive *initial = NEW(Primitive, owned);
    Makeup *makeups = NEW(Makeup, c->solver.mixture ? owned : 1);
    bool valid = made->states || !c->earlier_run ||
                 earlier_run_read(c->earlier_run, solver, initial, makeups, &c->warnings, error);
    if (made->states)
        memcpy(initial, made->states, owned * sizeof *initial);
    if (made->makeups)
        memcpy(makeups, made->makeups, owned * sizeof *makeups);
    for (LocalIndex cell = 0; cell < grid->owned && valid && c->initial && !made->states; cell++)
        valid = state_evaluate(c->initial, grid->cells[cell].centroid, &initial[cell],
                               &makeups[c->solver.mixture ? cell : 0], error);
    valid = team_agree(solver->domain.team, valid, error) &&
            check_has_gas(c, solver, initial, error) &&
            check_wall_formulas(&solver->problem, error);
    if (valid)
        solver_start(solver, initial, makeups, made->states || c->earlier_run);
    free(makeups);
    free(initial);
    return valid && fit_particles(c, solver, error);
}

bool new_mesh_start(Case *c, Team team, NewMesh *made, Solver *solver, Error *error) {
    Mesh *mesh = &made->mesh;
    Domain domain;
    domain_create(&domain, team, partition_even(team.size, mesh->total_cells), mesh->cells.items,
                  mesh->dimension, c->axisymmetric);
    mesh->cells.items = NULL;
    solver_create(solver, &c->solver, &domain);
    return start(c, solver, made, error);
}

// Frees rank 0's rows, and returns this rank's; or null if there are none.
static void *scatter_rows(Team team, const Mesh *mesh, void *whole, size_t row_size) {
    if (team_sum(team, whole != NULL) == 0)
        return NULL;
    GlobalIndex *cuts = partition_even(team.size, mesh->total_cells);
    void *own = partition_move(team, cuts, 0, team.rank == 0 ? (LocalIndex)mesh->total_cells : 0,
                               NULL, whole, row_size, &(size_t){0});
    free(cuts);
    free(whole);
    return own;
}

bool new_mesh_share(Case *c, Team team, bool is_made, NewMesh *made, Error *error) {
    team_wait_idly(team);
    if (!team_agree(team, is_made, error))
        return false;
    partition_scatter(team, &made->mesh);
    made->states = scatter_rows(team, &made->mesh, made->states, sizeof(Primitive));
    made->makeups = scatter_rows(team, &made->mesh, made->makeups, sizeof(Makeup));
    return fit_cells(c, team, &made->mesh, error) && assign_boundaries(c, team, &made->mesh, error);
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

static bool take_file(Case *c, Team team, Mesh *mesh, Error *error) {
    return load_mesh(&c->mesh, team, mesh, error) && fit_cells(c, team, mesh, error) &&
           assign_boundaries(c, team, mesh, error) && place_mesh(c, team, mesh, error);
}

bool case_setup(Case *c, Team team, Solver *solver, Error *error) {
    *solver = (Solver){0};
    NewMesh first = {0};
    Mesh *mesh = &first.mesh;
    bool ready =
        (c->body.path ? new_mesh_share(c, team, first_mesh(c, team, &first, error), &first, error)
                      : take_file(c, team, mesh, error)) &&
        check_attitude(c, mesh, error) && join_periodic(c, team, mesh, error) &&
        new_mesh_start(c, team, &first, solver, error);
    if (ready && !c->body.path) {
        c->course.source = mesh_fingerprint(solver) ^ gas_fingerprint(&c->solver);
        if (c->course.adapts)
            course_begin(&c->course, c->solver.boundary_count, mesh->dimension);
    }
    if (ready && c->course.stages.count > 0)
        present_stage(&c->course)->cells = mesh->total_cells;
    new_mesh_release(&first);
    return ready;
}

// The boundaries may stand in another order now.
static void adopt_course(Case *c, StoredMesh *stored) {
    Course own = c->course, *earlier = &stored->course;
    c->course = *earlier;
    c->course.adapts = own.adapts;
    c->course.budget = own.budget;
    c->course.loads = NEW(EarlierLoads, (size_t)c->solver.boundary_count);
    for (size_t g = 0; g < stored->mesh.groups.count; g++)
        for (int b = 0; b < c->solver.boundary_count; b++)
            if (strcmp(stored->mesh.groups.items[g].name, c->solver.boundaries[b].name) == 0)
                c->course.loads[b] = earlier->loads[g];
    free(earlier->loads);
    *earlier = own;
}

bool case_restore_mesh(Case *c, const char *checkpoint, Solver *solver, Error *error) {
    Team team = solver->domain.team;
    StoredMesh stored;
    bool ready = stored_mesh_read(team, checkpoint, c->course.source, &stored, error);
    if (ready && stored.found) {
        NewMesh made = {stored.mesh, NEW(Primitive, stored.mesh.cells.count)};
        for (size_t i = 0; i < made.mesh.cells.count; i++)
            made.states[i] = stored.samples[i].state;
        made.makeups = c->solver.mixture ? NEW(Makeup, made.mesh.cells.count) : NULL;
        for (size_t i = 0; i < made.mesh.cells.count && made.makeups; i++)
            made.makeups[i] = stored.samples[i].makeup;
        adopt_course(c, &stored);
        stored.mesh = (Mesh){0};
        ready =
            fit_cells(c, team, &made.mesh, error) && assign_boundaries(c, team, &made.mesh, error);
        if (ready) {
            bool swirls = solver->options.swirls;
            solver_release(solver);
            ready = new_mesh_start(c, team, &made, solver, error);
            solver->options.swirls = swirls;
        }
        new_mesh_release(&made);
    }
    stored_mesh_release(&stored);
    return ready;
}
