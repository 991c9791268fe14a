#include "output/checkpoint.h"

#include "base/hash.h"
#include "base/text.h"
#include "case/earlier_run.h"
#include "case/setup.h"
#include "case/stored_mesh.h"
#include "output/checkpoint_layout.h"
#include "parallel/seal.h"

#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>

int64_t boundary_fingerprint(const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    uint64_t sum = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex code = grid_sides(grid, cell)[slot].neighbor;
            if (code >= 0)
                continue;
            uint64_t hash = hash_bytes((uint64_t)grid_global(grid, cell), &slot, sizeof slot);
            for (const char *c = solver_boundary(solver, code)->name; *c; c++)
                hash = hash_bytes(hash, &(uint32_t){(unsigned char)*c}, sizeof(uint32_t));
            sum += hash;
        }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, solver->domain.team.comm);
    return (int64_t)sum;
}

// An older file has none, and a changed case may have other open faces.
static bool has_openings(Archive *archive, const Solver *solver) {
    return archive_has(archive, "openings/supply") &&
           (int64_t)archive_row_count(archive, "openings/supply", sizeof(double)) ==
               team_sum(archive->team, solver->problem.open_count);
}

static void transfer_state(Archive *archive, Solver *solver, SteeringCommand *steered) {
    archive_shared(archive, "steering", steering_members, steered, 1, sizeof *steered);
    Tables tables = solver_tables(solver);
    bool with_openings = archive->writing || has_openings(archive, solver);
    for (const Table *t = tables.of; t < tables.of + TABLE_COUNT; t++)
        if (t->kind != ROW_OF_OPEN_FACE || with_openings)
            (t->kind == ROW_OF_RUN ? archive_shared : archive_rows)(archive, t->name, t->members,
                                                                    t->rows, t->count, t->row_size);
    free(tables.scalar_members);
    if (!archive->writing && !archive->failed)
        solver_tables_changed(solver, with_openings);
}

// Particles of a file that lacks a scalar take their cell's value.
static void transfer_particle_scalars(Archive *archive, Solver *solver) {
    Particles *particles = &solver->particles;
    const Scalars *scalars = &solver->scalars;
    for (int k = 0; k < scalars->width; k++) {
        const Member members[] = {
            {solver->options.scalars[k].name, STORED_FLOAT, 0, sizeof(float), .optional = true},
            {0}};
        float *values = particles_pack_side(particles, k), *next = values;
        for (LocalIndex cell = 0; cell < particles->cell_count && !archive->writing; cell++)
            for (uint32_t i = 0; i < particles_in_cell(particles, cell); i++)
                *next++ = (float)scalar_row(scalars, scalars->values, cell)[k];
        archive_rows(archive, "particle_scalars", members, values, particles_count(particles),
                     sizeof *values);
        particles_unpack_side(particles, k, values);
        free(values);
    }
}

static GasConstants gas_constants(const Gas *gas) {
    return (GasConstants){{gas->gas_constant, gas->internal_dof, gas->viscosity,
                           gas->viscosity_temperature, gas->omega, gas->prandtl}};
}

static bool is_same_gas(GasConstants a, GasConstants b) {
    bool same = true;
    for (size_t k = 0; k < LENGTH(a.of); k++)
        same &= a.of[k] == b.of[k];
    return same;
}

// Refuses early what would otherwise fail half way, deep in MPI-IO.
static bool check_room(const char *folder, double bytes, Error *error) {
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0 || (double)disk.f_bavail * (double)disk.f_frsize > bytes)
        return true;
    return fail(error,
                "%s: no room for a checkpoint of %.0f MB; free some, and go on from the last one "
                "with --restart",
                folder, ceil(bytes / 1e6));
}

static void write_origin(Archive *archive, const Solver *solver, const Case *c) {
    Origin origin = {.transient_start = solver->options.transient_start,
                     .swirls = solver->options.swirls,
                     .average_from = c->schedule.average_from,
                     .boundary_faces = boundary_fingerprint(solver)};
    size_t size;
    FILE *stream = open_memstream(&origin.case_text, &size);
    document_write(c->document, stream);
    fclose(stream);
    team_broadcast(archive->team, (void **)&origin.case_text, &size, 1); // paths may differ by node
    archive_shared(archive, "case", text_members, origin.case_text, size, 1);
    archive_shared(archive, "case", origin_members, &origin, 1, sizeof origin);
    origin_release(&origin);
}

static void read_origin(Archive *archive, int64_t version, const char *path, Origin *origin) {
    *origin = (Origin){text_copy(path), .average_from = never};
    if (version < 2)
        return;
    size_t size = archive_row_count(archive, "case/text", 1);
    origin->case_text = NEW(char, size + 1);
    archive_shared(archive, "case", text_members, origin->case_text, size, 1);
    archive_shared(archive, "case", origin_members, origin, 1, sizeof *origin);
}

void origin_release(Origin *origin) {
    free(origin->path);
    free(origin->case_text);
    *origin = (Origin){0};
}

static void write_contents(Archive *archive, Solver *solver, Annex annex) {
    Team team = solver->domain.team;
    bool holds_mesh = annex.c->course.stages.count > 0;
    Header header = {holds_mesh ? CHECKPOINT_VERSION : VERSION_WITHOUT_MESH,
                     mesh_fingerprint(solver),
                     (int64_t)solver_core_checksum(solver),
                     gas_constants(&solver->options.gas),
                     solver->counters,
                     gas_fingerprint(&solver->options)};
    MPI_Allreduce(MPI_IN_PLACE, &header.counters, sizeof(Counters) / sizeof(int64_t), MPI_INT64_T,
                  MPI_SUM, team.comm);
    archive_shared(archive, "header", version_members, &header, 1, sizeof header);
    archive_shared(archive, "header", header_members, &header, 1, sizeof header);
    transfer_state(archive, solver, annex.steered);
    archive_shared(archive, "probes", probe_members, annex.probes->sums, annex.probes->count,
                   sizeof(Distribution));
    write_origin(archive, solver, annex.c);
    earlier_run_write(archive, solver);
    if (holds_mesh)
        stored_mesh_write(archive, &annex.c->course, solver);
    uint32_t *counts;
    size_t total;
    Particle *particles = particles_pack(&solver->particles, &counts, &total);
    archive_rows(archive, "particles", count_members, counts, (size_t)solver->domain.grid.owned,
                 sizeof *counts);
    archive_rows(archive, "particles", particle_members, particles, total, sizeof *particles);
    free(particles);
    free(counts);
    transfer_particle_scalars(archive, solver);
}

static char *newest_path(const char *folder) {
    return text_format("%s/checkpoint.h5", folder);
}
static char *previous_path(const char *folder) {
    return text_format("%s/checkpoint.previous.h5", folder);
}

bool checkpoint_write(Solver *solver, Annex annex, const char *folder, Error *error) {
    Team team = solver->domain.team;
    size_t of_mesh = annex.c->course.stages.count > 0 ? sizeof(MeshCell) + sizeof(FlowSample) : 0;
    size_t own_bytes =
        (size_t)solver->domain.grid.owned * (sizeof(Cell) + 2 * sizeof(Observed) + of_mesh) +
        (size_t)solver->problem.wall_count * sizeof(WallFace) +
        (size_t)solver->problem.open_count * sizeof(Opening) +
        particles_count(&solver->particles) * sizeof(Particle);
    double bytes = (double)team_sum(team, (int64_t)own_bytes) +
                   (double)(annex.probes->count * sizeof(Distribution)) + 1e5;
    if (!team_agree(team, team.rank != 0 || check_room(folder, bytes, error), error))
        return false;
    char *newest = newest_path(folder), *previous = previous_path(folder);
    Archive archive;
    archive_open(&archive, team, newest, true);
    write_contents(&archive, solver, annex);
    bool written = archive_commit(&archive, newest, previous, error);
    free(previous);
    free(newest);
    return written;
}

static bool read_header(Archive *archive, const Solver *solver, const char *path, Header *header,
                        Origin *origin, Error *error) {
    archive_shared(archive, "header", version_members, header, 1, sizeof *header);
    if (!archive->failed && (header->version < 1 || header->version > CHECKPOINT_VERSION))
        return refuse(
            error,
            "%s: has format version %lld, and this augkwp reads up to %d; use the release that "
            "wrote it, or a later one",
            path, (long long)header->version, CHECKPOINT_VERSION);
    archive_shared(archive, "header", header_members, header, 1, sizeof *header);
    read_origin(archive, header->version, path, origin);
    if (archive->failed)
        return true;
    bool same_kind = header->mixture == gas_fingerprint(&solver->options);
    if (same_kind && header->mesh != mesh_fingerprint(solver))
        origin->misfit = "mesh";
    else if (!same_kind || !is_same_gas(header->gas, gas_constants(&solver->options.gas)))
        origin->misfit = "gas";
    return !origin->misfit ||
           refuse(error,
                  "%s: was written for another %s%s; restore the case, or run without --restart "
                  "and give this file as `initial`",
                  path, origin->misfit,
                  strcmp(origin->misfit, "mesh") == 0 ? ", or other walls" : "");
}

static void read_particles(Archive *archive, Solver *solver) {
    LocalIndex owned = solver->domain.grid.owned;
    uint32_t *counts = NEW(uint32_t, (size_t)owned);
    archive_rows(archive, "particles", count_members, counts, (size_t)owned, sizeof *counts);
    size_t total = 0;
    for (LocalIndex cell = 0; cell < owned; cell++)
        total += counts[cell];
    size_t stored = archive_row_count(archive, "particles/values", sizeof(Particle));
    archive->failed |= (size_t)team_sum(archive->team, (int64_t)total) != stored;
    if (!archive->failed) {
        Particle *particles = NEW(Particle, total);
        archive_rows(archive, "particles", particle_members, particles, total, sizeof *particles);
        particles_unpack(&solver->particles, counts, particles);
        free(particles);
        transfer_particle_scalars(archive, solver);
    }
    free(counts);
}

// The case may have gained or lost probes since.
static void read_probes(Archive *archive, Probes *probes) {
    size_t count = archive_row_count(archive, "probes/cell", sizeof(Distribution));
    Distribution *stored = NEW(Distribution, count);
    archive_shared(archive, "probes", probe_members, stored, count, sizeof *stored);
    for (size_t p = 0; p < probes->count; p++)
        for (size_t i = 0; i < count; i++)
            if (stored[i].cell == probes->sums[p].cell)
                probes->sums[p] = stored[i];
    free(stored);
}

// What indexes an array or divides must be in range, whoever wrote the file.
static bool clock_is_valid(const Clock *clock) {
    const Averaging *a = &clock->averaging;
    const Cycle *c = &clock->cycle;
    return c->steps >= 0 && c->steps <= clock->step && c->leaps >= 0 && c->leaps <= clock->step &&
           c->setbacks >= 0 && c->setbacks <= INT16_MAX && clock->step >= 0 &&
           clock->step < never / 2 && clock->booked_from >= 0 &&
           clock->booked_from <= clock->step && clock->mesh_start >= 0 &&
           clock->mesh_start <= clock->step && a->steps >= 0 && a->steps <= clock->step &&
           a->phase >= PHASE_TRANSIENT && a->phase <= PHASE_SETTLED && a->batch_count >= 0 &&
           a->batch_count < MAX_BATCHES && a->batch_steps >= (a->steps > 0) &&
           a->batch_steps <= a->steps + 1;
}

static bool origin_is_valid(const Origin *origin, int64_t step) {
    return origin->transient_start >= 0 && origin->transient_start <= step &&
           origin->average_from >= 0 &&
           (origin->average_from < never / 2 || origin->average_from == never);
}

static bool read_sealed(Solver *solver, Annex annex, const char *path, Origin *origin,
                        Error *error) {
    Archive archive;
    Header header = {0};
    if (!case_restore_mesh(annex.c, path, solver, error))
        return false;
    probes_relocate(annex.probes, solver);
    archive_open(&archive, solver->domain.team, path, false);
    bool fits = read_header(&archive, solver, path, &header, origin, error);
    if (fits) {
        transfer_state(&archive, solver, annex.steered);
        read_probes(&archive, annex.probes);
        read_particles(&archive, solver);
    }
    bool complete = archive_close(&archive) && clock_is_valid(&solver->clock) &&
                    command_is_valid(annex.steered) && origin_is_valid(origin, solver->clock.step);
    if (fits && !(complete && header.checksum == (int64_t)solver_core_checksum(solver)))
        return refuse(
            error, "%s: does not hold the state that was saved; restart from an earlier checkpoint",
            path);
    solver->counters = archive.team.rank == 0 ? header.counters : (Counters){0};
    if (fits && header.version == 1)
        solver_clear_debts(solver);
    return fits;
}

bool checkpoint_read(Solver *solver, Annex annex, const char *path, Origin *origin, Error *error) {
    return seal_verify(solver->domain.team, path, error) &&
           read_sealed(solver, annex, path, origin, error);
}

bool checkpoint_read_latest(Solver *solver, Annex annex, const char *folder, Origin *origin,
                            Error *error) {
    Team team = solver->domain.team;
    char *newest = newest_path(folder), *previous = previous_path(folder);
    Error unused;
    bool read = false;
    if (seal_verify(team, newest, error)) {
        read = read_sealed(solver, annex, newest, origin, error);
    } else if (seal_verify(team, previous, &unused)) {
        if (team.rank == 0)
            printf("note: %s; going on from %s\n", error->message, previous);
        read = read_sealed(solver, annex, previous, origin, error);
        // The damaged file must not take the good one's place at the next checkpoint.
        char *damaged = text_format("%s/checkpoint.damaged.h5", folder);
        if (read && team.rank == 0)
            rename(newest, damaged);
        free(damaged);
    } else {
        Error cause = *error;
        error_record(
            error, STATUS_BAD_INPUT,
            "%s, and there is no intact one before it; check --output, or run without --restart",
            cause.message);
    }
    free(previous);
    free(newest);
    return read;
}
