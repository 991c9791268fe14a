#include "case/remesh.h"

#include "adapt/refine.h"
#include "adapt/transfer.h"
#include "case/body.h"
#include "case/setup.h"

enum { MASS, MOMENTUM, ENERGY = MOMENTUM + 3, MOMENTUM_SCALE, SUMS };

// Of the mean flow, which on a new mesh is the present one.
static void sum_gas(const Solver *solver, double totals[SUMS]) {
    const Grid *grid = &solver->domain.grid;
    ExactSum sums[SUMS] = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Conserved w = conserved_scale(
            grid->cells[cell].volume,
            to_conserved(solver->options.gas.internal_dof, solver_mean_state(solver, cell)));
        double speed = sqrt(w.energy / w.mass);
        if (solver->options.mixture) {
            Makeup makeup = solver_makeup(solver, cell, MAKEUP_MEAN);
            w.energy += w.mass * stored_energy(solver->options.mixture, &makeup);
        }
        const double terms[SUMS] = {w.mass,       w.momentum.x, w.momentum.y,
                                    w.momentum.z, w.energy,     w.mass * speed};
        for (int k = 0; k < SUMS; k++)
            exact_sum_add(&sums[k], terms[k]);
    }
    team_total(solver->domain.team, sums, SUMS, totals);
}

static double relative_change(const double before[SUMS], const double after[SUMS]) {
    double greatest = 0;
    for (int k = MASS; k <= ENERGY; k++)
        greatest = greater(greatest, fabs(after[k] - before[k]) /
                                         before[k == MASS || k == ENERGY ? k : MOMENTUM_SCALE]);
    return greatest;
}

static Box mesh_box(const Mesh *mesh) {
    Box box = empty_box();
    for (const MeshCell *c = mesh->cells.items; c < mesh->cells.items + mesh->cells.count; c++)
        for (int k = 0; k < shapes[c->shape].corner_count; k++)
            box = box_with(box, c->corners[k]);
    return box;
}

// On rank 0. A body's domain changes only if a restart has changed the stream.
static bool make_mesh(const Case *c, const FlowMap *map, double factor, NewMesh *made,
                      Error *error) {
    Mesh *mesh = &made->mesh;
    size_t before = map->mesh.cells.count;
    double wanted = (double)before * pow(factor, map->mesh.dimension);
    if (c->body.path ? !body_mesh(c, factor * present_stage(&c->course)->fineness, map, mesh, error)
                     : !refine_mesh(map, (size_t)wanted, mesh, error))
        return false;
    if (!c->body.path && mesh->cells.count == before)
        return fail(error, "%s: no edge of it can be halved", c->mesh.path);
    bool same_domain =
        !c->body.path || box_diagonal(mesh_box(mesh)) == box_diagonal(mesh_box(&map->mesh));
    made->states = transfer_flow(map, &c->solver.gas, mesh, same_domain);
    if (c->solver.mixture)
        made->makeups = transfer_makeups(map, mesh, made->states, same_domain);
    return true;
}

static bool make_next(Case *c, const Solver *solver, double factor, NewMesh *next, Error *error) {
    Team team = solver->domain.team;
    Mesh own = solver_mesh(solver);
    FlowMap map;
    flow_map_gather(&map, team, &own, flow_samples(solver), c->axisymmetric);
    bool made = team.rank != 0 || make_mesh(c, &map, factor, next, error);
    flow_map_release(&map);
    return new_mesh_share(c, team, made, next, error);
}

Remeshing case_remesh(Case *c, Solver *solver, double factor, Error *error) {
    NewMesh next = {0};
    if (!make_next(c, solver, factor, &next, error)) {
        new_mesh_release(&next);
        return REMESH_NO_MESH;
    }
    Stage last = *present_stage(&c->course);
    if (!c->body.path)
        factor = pow((double)next.mesh.total_cells / (double)last.cells, 1.0 / next.mesh.dimension);
    Stage stage = {solver->clock.step, next.mesh.total_cells, factor * last.fineness, NAN};
    double before[SUMS], after[SUMS];
    sum_gas(solver, before);
    course_close_stage(&c->course, solver);
    Legacy legacy = solver_legacy(solver);
    Team team = solver->domain.team;
    solver_release(solver);
    bool started = new_mesh_start(c, team, &next, solver, error);
    new_mesh_release(&next);
    if (!started)
        return REMESH_FAILED;
    solver_inherit(solver, &legacy);
    sum_gas(solver, after);
    stage.transfer = relative_change(before, after);
    PUSH(c->course.stages, stage);
    return REMESH_DONE;
}
