// The state as tables of named fields, and its checksum.
#include "base/hash.h"
#include "solver/fields.h"
#include "solver/solver.h"

enum {
    CLOCK,
    CELLS,
    SUMS,
    WALLS,
    OPENINGS,
    SCALARS,
    DRIFTS,
    USUAL,
    SCALAR_SUMS,
    MEMORIES,
    GASES,
    LATE,
    SCALAR_DRIFTS
};

// One dataset, whose row is all of a cell's, without its padding. Its member is the first of the
// two given.
static Table whole_rows(const Solver *solver, const char *name, Member members[2], void *rows,
                        size_t size, size_t padded_size) {
    if (size > 0)
        members[0] = (Member){"rows", STORED_DOUBLE, 0, size, .optional = true};
    return (Table){name,       ROW_OF_CELL, members, rows, (size_t)solver->domain.grid.owned,
                   padded_size};
}

static Table scalar_table(const Solver *solver, const char *name, Member members[2], void *rows,
                          size_t item_size) {
    return whole_rows(solver, name, members, rows, (size_t)solver->scalars.width * item_size,
                      scalar_stride(&solver->scalars) * item_size);
}

_Static_assert(sizeof(ScalarMemory) == 11 * sizeof(double) &&
                   sizeof(CellGas) == 11 * sizeof(double),
               "users' checkpoints hold rows of these lengths");

// For what acts only through the cells, whose checksum stands for it.
static Table unhashed(Table table, Member members[2]) {
    members[0].unhashed = true;
    return table;
}

Tables solver_tables(const Solver *solver) {
    size_t owned = (size_t)solver->domain.grid.owned, width = (size_t)solver->scalars.width;
    Member *scalars = NEW(Member, width + 13), *more = scalars + width + 1;
    const Scalars *own = &solver->scalars;
    for (size_t k = 0; k < width; k++)
        scalars[k] = (Member){solver->options.scalars[k].name, STORED_DOUBLE, k * sizeof(double),
                              sizeof(double), .optional = true};
    const Averages *averages = &solver->averages;
    size_t gas_size = solver->options.mixture ? sizeof(CellGas) : 0,
           late_size = own->is_mixed ? sizeof(double) : 0;
    return (Tables){
        .of =
            {
                [CLOCK] = {"clock", ROW_OF_RUN, clock_members, averages->clock, 1, sizeof(Clock)},
                [CELLS] = {"cells", ROW_OF_CELL, cell_members, solver->cells, owned, sizeof(Cell)},
                [SUMS] = {"sums", ROW_OF_CELL, sum_members, averages->sums, owned,
                          sizeof(Observed)},
                [WALLS] = {"walls", ROW_OF_WALL_FACE, wall_members, averages->walls,
                           (size_t)solver->problem.wall_count, sizeof(WallFace)},
                [OPENINGS] = {"openings", ROW_OF_OPEN_FACE, opening_members, averages->openings,
                              (size_t)solver->problem.open_count, sizeof(Opening)},
                [SCALARS] = {"scalars", ROW_OF_CELL, scalars, solver->scalars.values, owned,
                             scalar_stride(own) * sizeof(double)},
                [DRIFTS] = {"drifts", ROW_OF_CELL, solver->drifts ? drift_members : no_members,
                            solver->drifts, owned, solver->drifts ? sizeof(Drift) : 0},
                [USUAL] = scalar_table(solver, "usual_scalars", more, own->usual, sizeof(double)),
                [SCALAR_SUMS] =
                    scalar_table(solver, "scalar_sums", more + 2, own->sums, sizeof(double)),
                [MEMORIES] = scalar_table(solver, "scalar_memories", more + 4, own->memories,
                                          sizeof(ScalarMemory)),
                [GASES] = whole_rows(solver, "gases", more + 6, own->gases, gas_size, gas_size),
                [LATE] = unhashed(whole_rows(solver, "late_enthalpy", more + 8, own->usual_enthalpy,
                                             late_size, late_size),
                                  more + 8),
                [SCALAR_DRIFTS] =
                    unhashed(scalar_table(solver, "scalar_drifts", more + 10, own->drifts,
                                          own->drifts ? sizeof(double) : 0),
                             more + 10),
            },
        .scalar_members = scalars};
}

void solver_tables_changed(Solver *solver, bool with_openings) {
    if (!with_openings) {
        solver->clock.booked_from = solver->clock.step;
        clear_interval(&solver->averages);
    }
    if (!solver->drifts)
        solver->clock.cycle = (Cycle){0};
    Responses responses = solver_responses(solver);
    resume_responses(&responses);
}

static uint64_t hash_row(uint64_t hash, const Table *table, size_t row, bool with_optional) {
    for (const Member *member = table->members; member->name; member++)
        if (!member->unhashed && (with_optional || !member->optional))
            hash =
                hash_bytes(hash, (const char *)table->rows + row * table->row_size + member->offset,
                           member->size);
    return hash;
}

static uint64_t hash_particles(uint64_t hash, const Particles *particles, LocalIndex cell,
                               bool with_optional) {
    for (uint32_t i = 0; i < particles_in_cell(particles, cell); i++) {
        ParticleSpan span = particles_span(particles, cell);
        Particle particle = span_get(&span, i);
        hash = hash_bytes(hash, particle.values, sizeof particle.values);
        for (int k = 0; k < particles->side_width && with_optional; k++)
            hash = hash_bytes(hash, span_scalar(&span, i, k), sizeof(float));
    }
    return hash;
}

// Each cell is hashed with its global index, so the sum of the hashes needs no order.
static uint64_t checksum(const Solver *solver, bool with_optional) {
    const Problem *problem = &solver->problem;
    const Grid *grid = problem->grid;
    Tables tables = solver_tables(solver);
    uint64_t sum = 0;
    for (LocalIndex cell = 0, wall = 0; cell < grid->owned; cell++) {
        uint64_t hash = (uint64_t)grid_global(grid, cell);
        for (const Table *table = tables.of; table < tables.of + TABLE_COUNT; table++)
            if (table->kind == ROW_OF_CELL)
                hash = hash_row(hash, table, (size_t)cell, with_optional);
        hash = hash_particles(hash, &solver->particles, cell, with_optional);
        for (; wall < problem->wall_count && grid->faces[problem->wall_faces[wall]].left == cell;
             wall++)
            hash = hash_row(hash, &tables.of[WALLS], (size_t)wall, with_optional);
        sum += hash;
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, problem->team.comm);
    sum = hash_row(sum, &tables.of[CLOCK], 0, with_optional);
    free(tables.scalar_members);
    return sum;
}

uint64_t solver_checksum(const Solver *solver) {
    return checksum(solver, true);
}

uint64_t solver_core_checksum(const Solver *solver) {
    return checksum(solver, false);
}

int64_t mesh_fingerprint(const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    uint64_t sum = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        const MeshCell *record = &grid->records[cell];
        uint64_t hash =
            hash_bytes(2 * (uint64_t)grid_global(grid, cell) + grid->axisymmetric, record->corners,
                       (size_t)shapes[record->shape].corner_count * sizeof(Vec3));
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            GlobalIndex other = record->neighbors[slot];
            if (other < 0)
                other = boundary_is_wall(solver_boundary(solver, (LocalIndex)other)) ? -1 : -2;
            hash = hash_bytes(hash, &other, sizeof other);
        }
        sum += hash;
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, solver->domain.team.comm);
    return (int64_t)sum;
}
