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
    Excess excess;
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
    return (Witness){derive_cell_fields(solver, cell),
                     grid->first + cell == solver->failed_cell,
                     now->conserved,
                     cell_budget(solver->wave, cell),
                     grid->cells[cell].centroid,
                     grid->records[cell],
                     solver->divergence.watches[cell].excess};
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

// The result belongs to the caller.
static char *describe_fault(const Solver *solver, const Witness *culprit) {
    static const char *const excesses[] = {
        [EXCESS_NONE] = "a value that is not finite",
        [EXCESS_NEGATIVE_MASS] = "a negative density",
        [EXCESS_NEGATIVE_HEAT] = "a negative temperature",
        [EXCESS_ENERGY] = "far more energy than the boundaries and the start can supply",
        [EXCESS_SPEED] = "a speed far above any that the boundaries and the start can drive"};
    const Gas *gas = &solver->options.gas;
    long long step = solver->clock.step, cell = solver->failed_cell;
    Vec3 at = culprit->centroid;
    if (solver->divergence.found) {
        Primitive s = to_primitive(gas->internal_dof, culprit->conserved);
        return text_format("the run has diverged by step %lld: again and again, cell %lld at (%g, "
                           "%g, %g) has had %s, and now has %.4g kg/m3, %.4g m/s and %.4g K",
                           step, cell, at.x, at.y, at.z, excesses[culprit->excess], s.density,
                           norm(s.velocity), s.theta / gas->gas_constant);
    }
    Primitive after = to_primitive(gas->internal_dof, culprit->budget.result);
    return text_format("step %lld would take cell %lld at (%g, %g, %g) from %.4g kg/m3 and %.4g K "
                       "to %.4g kg/m3 and %.4g K",
                       step + 1, cell, at.x, at.y, at.z, culprit->fields.density,
                       culprit->fields.temperature, after.density, after.theta / gas->gas_constant);
}

void failure_explain(Solver *solver, const char *folder, Error *error) {
    Witness culprit = find_culprit(solver);
    Error unwritten;
    bool written = write_neighborhood(solver, &culprit.record, folder, &unwritten);
    int64_t good_step = solver->clock.step;
    if (solver->divergence.found || solver_is_suspect(solver)) {
        solver_roll_back(solver);
        good_step = solver->divergence.good_step;
    }
    written = written && grid_write(solver, false, folder, "last_good", &unwritten);
    char *fault = describe_fault(solver, &culprit),
         *neighbors = list_neighbors(solver, &culprit.record),
         *files = written ? text_format("see failure.vtu and last_good.pvtu, of step %lld, in %s",
                                        (long long)good_step, folder)
                          : text_copy(unwritten.message);
    error_record(error, STATUS_FAILURE,
                 "%s; behind its faces are %s; %s; try a lower method.cfl, more particles or a "
                 "better mesh there",
                 fault, neighbors, files);
    free(files);
    free(neighbors);
    free(fault);
}
