#include "output/failure.h"

#include "base/text.h"
#include "output/channels.h"
#include "output/fields.h"
#include "output/series.h"

typedef struct {
    CellFields fields; // first, so that the table of cell fields fits
    int64_t failed;
    Conserved conserved;
    Budget budget;
    Vec3 centroid;
    MeshCell record;
} Witness;

#define CHANGE(name, member)                                                                       \
    { name, VALUE_FLOAT64, sizeof(Conserved) / sizeof(double), offsetof(Witness, member) }

static const Field witness_fields[] = {
    {"failed", VALUE_INT64, 1, offsetof(Witness, failed)},
    CHANGE("conserved", conserved),
    CHANGE("change_by_particles", budget.by_particles),
    CHANGE("change_by_face_0", budget.by_face[0]),
    CHANGE("change_by_face_1", budget.by_face[1]),
    CHANGE("change_by_face_2", budget.by_face[2]),
    CHANGE("change_by_face_3", budget.by_face[3]),
    CHANGE("change_by_face_4", budget.by_face[4]),
    CHANGE("change_by_face_5", budget.by_face[5]),
    CHANGE("conserved_after", budget.result),
    {0},
};

static Witness witness(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    const Observed *now = &solver->cells[cell].now;
    return (Witness){derive_cell_fields(solver, cell, now),
                     grid->first + cell == solver->failed_cell,
                     now->conserved,
                     solver_budget(solver, cell),
                     grid->cells[cell].centroid,
                     grid->records[cell]};
}

static Witness find_culprit(const Solver *solver) {
    GlobalIndex cell = solver->failed_cell - solver->domain.grid.first;
    bool own = cell >= 0 && cell < solver->domain.grid.owned;
    Witness culprit = own ? witness(solver, (LocalIndex)cell) : (Witness){0};
    size_t count;
    Witness *shared = team_gather(solver->domain.team, &culprit, own, sizeof culprit, &count);
    culprit = *shared;
    free(shared);
    return culprit;
}

// By a node, or by a periodic face.
static bool touches(const MeshCell *cell, GlobalIndex index, const MeshCell *other) {
    bool touching = false;
    for (int slot = 0; slot < shapes[other->shape].face_count; slot++)
        touching |= other->neighbors[slot] == index;
    for (int i = 0; i < shapes[cell->shape].corner_count; i++)
        for (int k = 0; k < shapes[other->shape].corner_count; k++)
            touching |= cell->nodes[i] == other->nodes[k];
    return touching;
}

static bool write_witnesses(const Witness *witnesses, size_t count, const char *folder,
                            Error *error) {
    MeshCell *cells = NEW(MeshCell, count);
    for (size_t i = 0; i < count; i++)
        cells[i] = witnesses[i].record;
    Dataset dataset;
    build_geometry(&dataset, cells, count);
    fields_add(&dataset, cell_fields, witnesses, sizeof *witnesses, false);
    fields_add(&dataset, witness_fields, witnesses, sizeof *witnesses, false);
    bool written = vtk_write_piece(text_format("%s/failure.vtu", folder), &dataset, error);
    dataset_release(&dataset);
    free(cells);
    return written;
}

static bool write_neighborhood(const Solver *solver, const MeshCell *culprit, const char *folder,
                               Error *error) {
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    ARRAY(Witness) own = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        if (touches(&grid->records[cell], grid->first + cell, culprit))
            PUSH(own, witness(solver, cell));
    size_t count;
    Witness *all = team_collect(team, own.items, own.count, sizeof(Witness), &count);
    bool written = team.rank != 0 || write_witnesses(all, count, folder, error);
    free(all);
    free(own.items);
    return team_agree(team, written, error);
}

static char *list_neighbors(const Solver *solver, const MeshCell *cell) {
    char *list = NULL;
    for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
        GlobalIndex other = cell->neighbors[slot];
        char *name = other < 0
                         ? text_format("'%s'", solver_boundary(solver, (LocalIndex)other)->name)
                         : text_format("%lld", (long long)other);
        text_list_append(&list, name);
        free(name);
    }
    return list;
}

void failure_explain(const Solver *solver, const char *folder, Error *error) {
    Witness culprit = find_culprit(solver);
    Error unwritten;
    bool written = write_neighborhood(solver, &culprit.record, folder, &unwritten) &&
                   grid_write(solver, false, folder, "last_good", &unwritten);
    Primitive after = to_primitive(solver->options.gas.internal_dof, culprit.budget.result);
    char *neighbors = list_neighbors(solver, &culprit.record),
         *files = written ? text_format("see failure.vtu and last_good.pvtu in %s", folder)
                          : text_copy(unwritten.message);
    error_record(error, STATUS_FAILURE,
                 "step %lld would take cell %lld at (%g, %g, %g) from %.4g kg/m3 and %.4g K to "
                 "%.4g kg/m3 and %.4g K; behind its faces are %s; %s; "
                 "try a lower method.cfl, more particles or a better mesh there",
                 (long long)solver->clock.step + 1, (long long)solver->failed_cell,
                 culprit.centroid.x, culprit.centroid.y, culprit.centroid.z, culprit.fields.density,
                 culprit.fields.temperature, after.density,
                 after.theta / solver->options.gas.gas_constant, neighbors, files);
    free(files);
    free(neighbors);
}
