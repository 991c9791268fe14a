#include "parallel/archive.h"

#include "base/memory.h"
#include "base/text.h"
#include "parallel/seal.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void agree(Archive *archive, bool ok) {
    archive->failed |= team_sum(archive->team, !ok) > 0;
}

void archive_open(Archive *archive, Team team, const char *path, bool writing) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL); // failures are reported once, by the caller
    hid_t access = H5Pcreate(H5P_FILE_ACCESS), creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_fapl_mpio(access, team.comm, MPI_INFO_NULL);
    H5Pset_userblock(creation, SEAL_BYTES);
    char *draft = text_format("%s.part", path);
    *archive = (Archive){team,
                         writing ? H5Fcreate(draft, H5F_ACC_TRUNC, creation, access)
                                 : H5Fopen(path, H5F_ACC_RDONLY, access),
                         writing, false};
    free(draft);
    H5Pclose(creation);
    H5Pclose(access);
    agree(archive, archive->file >= 0);
}

bool archive_close(Archive *archive) {
    agree(archive, archive->file >= 0 && H5Fclose(archive->file) >= 0);
    return !archive->failed;
}

static hid_t native_type(StoredType type) {
    const hid_t types[] = {H5T_NATIVE_DOUBLE, H5T_NATIVE_INT64, H5T_NATIVE_UINT32, H5T_NATIVE_FLOAT,
                           H5T_NATIVE_UINT8};
    return types[type];
}

static hid_t open_dataset(const Archive *archive, const char *name, hid_t type, hid_t space) {
    if (!archive->writing)
        return H5Dopen2(archive->file, name, H5P_DEFAULT);
    hid_t links = H5Pcreate(H5P_LINK_CREATE), creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    hid_t dataset = H5Dcreate2(archive->file, name, type, space, links, creation, H5P_DEFAULT);
    H5Pclose(creation);
    H5Pclose(links);
    return dataset;
}

// MPI-IO counts bytes in an int, so rows go a piece at a time.
static bool move_rows(const Archive *archive, hid_t dataset, hid_t type, hid_t space, Slab slab,
                      hsize_t width, char *values) {
    const hsize_t piece_bytes = 16 << 20, row_bytes = width * H5Tget_size(type),
                  most = piece_bytes / row_bytes;
    bool ok = true;
    for (hsize_t done = 0; done < slab.count && ok; done += most) {
        const hsize_t start[] = {slab.first + done, 0},
                      part[] = {slab.count - done < most ? slab.count - done : most, width};
        hid_t memory = H5Screate_simple(2, part, NULL);
        H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, part, NULL);
        char *rows = values + done * row_bytes;
        ok = (archive->writing ? H5Dwrite(dataset, type, memory, space, H5P_DEFAULT, rows)
                               : H5Dread(dataset, type, memory, space, H5P_DEFAULT, rows)) >= 0;
        H5Sclose(memory);
    }
    return ok;
}

static bool transfer(const Archive *archive, const char *name, hid_t type, Slab slab, hsize_t width,
                     void *values) {
    hid_t space = H5Screate_simple(2, (hsize_t[]){slab.total, width}, NULL);
    hid_t dataset = open_dataset(archive, name, type, space), stored = H5Dget_space(dataset);
    bool ok = H5Sextent_equal(space, stored) > 0 &&
              move_rows(archive, dataset, type, space, slab, width, values);
    H5Sclose(stored);
    H5Dclose(dataset);
    H5Sclose(space);
    return ok;
}

void archive_slab(Archive *archive, const char *group, const Member *members, Slab slab, void *rows,
                  size_t item_size) {
    char *items = rows;
    for (const Member *member = members; member->name && !archive->failed; member++) {
        char *name = text_format("%s/%s", group, member->name);
        if (member->optional && !archive->writing && !archive_has(archive, name)) {
            free(name);
            continue;
        }
        bool whole = member->size == item_size;
        char *column = whole ? items : allocate(slab.count, member->size);
        for (size_t i = 0; i < slab.count && !whole && archive->writing; i++)
            memcpy(column + i * member->size, items + i * item_size + member->offset, member->size);
        hid_t type = native_type(member->type);
        agree(archive,
              transfer(archive, name, type, slab, member->size / H5Tget_size(type), column));
        for (size_t i = 0; i < slab.count && !whole && !archive->writing; i++)
            memcpy(items + i * item_size + member->offset, column + i * member->size, member->size);
        if (!whole)
            free(column);
        free(name);
    }
}

void archive_rows(Archive *archive, const char *group, const Member *members, void *items,
                  size_t count, size_t item_size) {
    Slab slab = {(hsize_t)team_offset(archive->team, (int64_t)count), count,
                 (hsize_t)team_sum(archive->team, (int64_t)count)};
    archive_slab(archive, group, members, slab, items, item_size);
}

void archive_shared(Archive *archive, const char *group, const Member *members, void *items,
                    size_t count, size_t item_size) {
    bool moves = !archive->writing || archive->team.rank == 0;
    archive_slab(archive, group, members, (Slab){0, moves ? count : 0, count}, items, item_size);
}

bool archive_has(const Archive *archive, const char *name) {
    bool has = !archive->failed && H5Lexists(archive->file, name, H5P_DEFAULT) > 0;
    return team_sum(archive->team, !has) == 0;
}

size_t archive_row_count(Archive *archive, const char *name, size_t row_size) {
    if (archive->failed)
        return 0;
    hsize_t extent[H5S_MAX_RANK] = {0}, file_size = 0;
    hid_t dataset = H5Dopen2(archive->file, name, H5P_DEFAULT), space = H5Dget_space(dataset);
    agree(archive, H5Sget_simple_extent_dims(space, extent, NULL) == 2 &&
                       H5Fget_filesize(archive->file, &file_size) >= 0 &&
                       extent[0] <= file_size / row_size);
    H5Sclose(space);
    H5Dclose(dataset);
    return archive->failed ? 0 : (size_t)extent[0];
}

static bool take_name(const char *draft, const char *path, const char *previous, Error *error) {
    bool made_way = !previous || rename(path, previous) == 0 || errno == ENOENT;
    return (made_way && rename(draft, path) == 0) ||
           fail(error, "%s: cannot replace it (%s); check the folder's permissions", path,
                strerror(errno));
}

bool archive_commit(Archive *archive, const char *path, const char *previous, Error *error) {
    Team team = archive->team;
    char *draft = text_format("%s.part", path);
    bool written =
        (archive_close(archive) ||
         fail(error, "%s: cannot write; check the folder's free space and permissions", path)) &&
        seal_apply(team, draft, error) &&
        (team.rank != 0 || take_name(draft, path, previous, error));
    if (!written && team.rank == 0)
        unlink(draft);
    free(draft);
    return team_agree(team, written, error);
}
