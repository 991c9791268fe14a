#include "output/checkpoint.h"

#include "base/hash.h"
#include "base/text.h"
#include "output/archive.h"
#include "output/checkpoint_layout.h"
#include "output/seal.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

// The geometry, the neighbours and which faces are walls; not what the boundaries are called or do.
static int64_t mesh_fingerprint(const Solver *solver) {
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
                other = solver_boundary(solver, (LocalIndex)other)->kind == BOUNDARY_WALL ? -1 : -2;
            hash = hash_bytes(hash, &other, sizeof other);
        }
        sum += hash;
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, solver->domain.team.comm);
    return (int64_t)sum;
}

static void transfer_state(Archive *archive, Solver *solver) {
    size_t owned = (size_t)solver->domain.grid.owned;
    archive_shared(archive, "clock", clock_members, &solver->clock, sizeof(Clock));
    archive_rows(archive, "cells", cell_members, solver->cells, owned, sizeof(Cell));
    archive_rows(archive, "sums", sum_members, solver->sums, owned, sizeof(Observed));
    archive_rows(archive, "walls", wall_members, solver->walls, (size_t)solver->wall_count,
                 sizeof(WallFace));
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

static bool write_file(Solver *solver, const char *path, Error *error) {
    Team team = solver->domain.team;
    Header header = {CHECKPOINT_VERSION, mesh_fingerprint(solver), (int64_t)solver_checksum(solver),
                     solver->options.gas, solver->counters};
    MPI_Allreduce(MPI_IN_PLACE, &header.counters, sizeof(Counters) / sizeof(int64_t), MPI_INT64_T,
                  MPI_SUM, team.comm);
    Archive archive;
    archive_open(&archive, team, path, true);
    archive_shared(&archive, "header", version_members, &header, sizeof header);
    archive_shared(&archive, "header", header_members, &header, sizeof header);
    transfer_state(&archive, solver);
    uint32_t *counts;
    size_t total;
    Particle *particles = particles_pack(&solver->particles, &counts, &total);
    archive_rows(&archive, "particles", count_members, counts, (size_t)solver->domain.grid.owned,
                 sizeof *counts);
    archive_rows(&archive, "particles", particle_members, particles, total, sizeof *particles);
    free(particles);
    free(counts);
    if (!archive_close(&archive))
        return fail(
            error, "%s: cannot write the checkpoint; check the folder's free space and permissions",
            path);
    return seal_apply(team, path, error);
}

static char *newest_path(const char *folder) {
    return text_format("%s/checkpoint.h5", folder);
}
static char *previous_path(const char *folder) {
    return text_format("%s/checkpoint.previous.h5", folder);
}

bool checkpoint_write(Solver *solver, const char *folder, Error *error) {
    Team team = solver->domain.team;
    char *newest = newest_path(folder), *previous = previous_path(folder),
         *draft = text_format("%s.part", newest);
    size_t own_bytes =
        (size_t)solver->domain.grid.owned * (sizeof(Cell) + sizeof(Observed) + sizeof(uint32_t)) +
        (size_t)solver->wall_count * sizeof(WallFace) +
        (size_t)solver_particle_count(solver) * sizeof(Particle);
    double bytes = (double)team_sum(team, (int64_t)own_bytes) + 1e5;
    bool written = team_agree(team, team.rank != 0 || check_room(folder, bytes, error), error) &&
                   write_file(solver, draft, error);
    if (written && team.rank == 0)
        written =
            ((rename(newest, previous) == 0 || errno == ENOENT) && rename(draft, newest) == 0) ||
            fail(error, "%s: cannot replace it (%s); check the folder's permissions", newest,
                 strerror(errno));
    if (!written && team.rank == 0)
        unlink(draft);
    free(draft);
    free(previous);
    free(newest);
    return team_agree(team, written, error);
}

static bool read_header(Archive *archive, const Solver *solver, const char *path, Header *header,
                        Error *error) {
    archive_shared(archive, "header", version_members, header, sizeof *header);
    if (!archive->failed && header->version != CHECKPOINT_VERSION)
        return refuse(error,
                      "%s: has format version %lld, and this augkwp reads %d; use the release that "
                      "wrote it, or a later one",
                      path, (long long)header->version, CHECKPOINT_VERSION);
    archive_shared(archive, "header", header_members, header, sizeof *header);
    if (!archive->failed && header->mesh != mesh_fingerprint(solver))
        return refuse(error,
                      "%s: was written for another mesh, or other walls; restore the case's mesh "
                      "and boundaries, or run without --restart",
                      path);
    if (!archive->failed && hash_bytes(0, &header->gas, sizeof(Gas)) !=
                                hash_bytes(0, &solver->options.gas, sizeof(Gas)))
        return refuse(
            error,
            "%s: was written for another gas; restore the case's gas, or run without --restart",
            path);
    return true;
}

static void read_particles(Archive *archive, Solver *solver) {
    LocalIndex owned = solver->domain.grid.owned;
    uint32_t *counts = NEW(uint32_t, (size_t)owned);
    archive_rows(archive, "particles", count_members, counts, (size_t)owned, sizeof *counts);
    size_t total = 0;
    for (LocalIndex cell = 0; cell < owned; cell++)
        total += counts[cell];
    archive->failed |=
        team_sum(archive->team, (int64_t)total) != archive_row_count(archive, "particles/values");
    if (!archive->failed) {
        Particle *particles = NEW(Particle, total);
        archive_rows(archive, "particles", particle_members, particles, total, sizeof *particles);
        particles_unpack(&solver->particles, counts, particles);
        free(particles);
    }
    free(counts);
}

static bool read_sealed(Solver *solver, const char *path, Error *error) {
    Archive archive;
    Header header = {0};
    archive_open(&archive, solver->domain.team, path, false);
    bool fits = read_header(&archive, solver, path, &header, error);
    if (fits) {
        transfer_state(&archive, solver);
        read_particles(&archive, solver);
    }
    bool complete = archive_close(&archive);
    if (fits && !(complete && header.checksum == (int64_t)solver_checksum(solver)))
        return refuse(
            error, "%s: does not hold the state that was saved; restart from an earlier checkpoint",
            path);
    solver->counters = archive.team.rank == 0 ? header.counters : (Counters){0};
    return fits;
}

bool checkpoint_read(Solver *solver, const char *path, Error *error) {
    return seal_verify(solver->domain.team, path, error) && read_sealed(solver, path, error);
}

bool checkpoint_read_latest(Solver *solver, const char *folder, Error *error) {
    Team team = solver->domain.team;
    char *newest = newest_path(folder), *previous = previous_path(folder);
    Error unused;
    bool read = false;
    if (seal_verify(team, newest, error)) {
        read = read_sealed(solver, newest, error);
    } else if (seal_verify(team, previous, &unused)) {
        if (team.rank == 0)
            printf("note: %s; going on from %s\n", error->message, previous);
        read = read_sealed(solver, previous, error);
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
