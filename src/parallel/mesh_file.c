// Users' files hold the names below: a change needs a new version, and a reader for the old one.
#include "parallel/mesh_file.h"

#include "base/hash.h"
#include "mesh/geometry.h"
#include "parallel/partition.h"
#include "parallel/seal.h"

// Version 2 adds the unit and the groups' faces inside the gas. Without them, 1 is written.
enum { MESH_VERSION = 2 };

typedef struct {
    int64_t version, dimension;
} MeshHeader;

// clang-format off
static const Member header_members[] = {
    MEMBER(MeshHeader, "format_version", version, STORED_INT64),
    MEMBER(MeshHeader, "dimension", dimension, STORED_INT64),
    {0},
};

static const Member cell_members[] = {
    MEMBER(MeshCell, "shape", shape, STORED_BYTE),
    MEMBER(MeshCell, "corners", corners, STORED_DOUBLE),
    MEMBER(MeshCell, "nodes", nodes, STORED_INT64),
    MEMBER(MeshCell, "neighbors", neighbors, STORED_INT64),
    MEMBER(MeshCell, "neighbor_slots", neighbor_slots, STORED_BYTE),
    {0},
};

static const Member unit_members[] = {
    MEMBER(Mesh, "unit", unit, STORED_DOUBLE),
    {0},
};

static const Member inner_members[] = {
    MEMBER(InnerPatches, "own", own, STORED_UINT32),
    MEMBER(InnerPatches, "opposite", opposite, STORED_UINT32),
    {0},
};

static const Member loose_members[] = {
    MEMBER(Group, "count", loose_faces, STORED_INT64),
    {0},
};

static const Member group_members[] = {
    MEMBER(Group, "number", number, STORED_UINT32),
    MEMBER(Group, "name", name, STORED_BYTE),
    {0},
};

static const Member patch_members[] = {
    MEMBER(Patch, "count", count, STORED_UINT32),
    MEMBER(Patch, "groups", groups, STORED_UINT32),
    {0},
};
// clang-format on

static void transfer(Archive *archive, int64_t version, Mesh *mesh) {
    archive_shared(archive, "groups", group_members, mesh->groups.items, mesh->groups.count,
                   sizeof(Group));
    archive_shared(archive, "patches", patch_members, mesh->patches.items, mesh->patches.count,
                   sizeof(Patch));
    archive_rows(archive, "cells", cell_members, mesh->cells.items, mesh->cells.count,
                 sizeof(MeshCell));
    if (version < 2)
        return;
    if (!mesh->inner)
        mesh->inner = NEW(InnerPatches, mesh->cells.count);
    archive_shared(archive, "length", unit_members, mesh, 1, sizeof *mesh);
    archive_shared(archive, "loose_faces", loose_members, mesh->groups.items, mesh->groups.count,
                   sizeof(Group));
    archive_rows(archive, "inner_patches", inner_members, mesh->inner, mesh->cells.count,
                 sizeof(InnerPatches));
}

static int64_t least_version(const Mesh *mesh) {
    bool is_plain = !mesh->inner && mesh->unit == 1;
    for (size_t g = 0; g < mesh->groups.count; g++)
        is_plain &= mesh->groups.items[g].loose_faces == 0;
    return is_plain ? 1 : 2;
}

void mesh_file_store(Archive *archive, Mesh *mesh) {
    MeshHeader header = {least_version(mesh), mesh->dimension};
    archive_shared(archive, "mesh", header_members, &header, 1, sizeof header);
    transfer(archive, header.version, mesh);
}

bool mesh_file_write(Team team, Mesh *mesh, const char *path, Error *error) {
    Archive archive;
    archive_open(&archive, team, path, true);
    mesh_file_store(&archive, mesh);
    return archive_commit(&archive, path, NULL, error);
}

static void make_room(Archive *archive, Mesh *mesh) {
    Team team = archive->team;
    mesh->groups.count = archive_row_count(archive, "groups/name", MAX_NAME);
    mesh->groups.items = NEW(Group, mesh->groups.count);
    mesh->patches.count = archive_row_count(archive, "patches/groups", sizeof(Patch));
    mesh->patches.items = NEW(Patch, mesh->patches.count);
    mesh->total_cells =
        (GlobalIndex)archive_row_count(archive, "cells/corners", MAX_CORNERS * sizeof(Vec3));
    GlobalIndex *cuts = partition_even(team.size, mesh->total_cells);
    mesh->first_cell = cuts[team.rank];
    mesh->cells.count = (size_t)(cuts[team.rank + 1] - cuts[team.rank]);
    mesh->cells.items = NEW(MeshCell, mesh->cells.count);
    free(cuts);
}

static bool has_sound_patches(const Mesh *mesh) {
    bool sound = true;
    for (size_t g = 0; g < mesh->groups.count; g++)
        sound &= mesh->groups.items[g].name[MAX_NAME - 1] == '\0';
    for (size_t p = 0; p < mesh->patches.count && sound; p++) {
        const Patch *patch = &mesh->patches.items[p];
        sound = patch->count > 0 && patch->count <= MAX_OVERLAP;
        for (int k = 0; k < patch->count && sound; k++)
            sound = (size_t)patch->groups[k] < mesh->groups.count;
    }
    return sound;
}

// One side of a face between two cells.
typedef struct {
    int64_t cell, slot, patch;
} LinkEnd;

static uint64_t link_hash(LinkEnd from, LinkEnd to) {
    const int64_t link[] = {from.cell, from.slot, from.patch, to.cell, to.slot, to.patch};
    return hash_bytes(0, link, sizeof link);
}

// Other tools may write such files too. The hashes of the links cancel if each has its reverse.
static bool is_sound(Team team, const Mesh *mesh) {
    bool sound =
        mesh->total_cells > 0 && isnormal(mesh->unit) && mesh->unit > 0 && has_sound_patches(mesh);
    uint64_t unpaired = 0;
    for (size_t i = 0; i < mesh->cells.count && sound; i++) {
        const MeshCell *cell = &mesh->cells.items[i];
        GlobalIndex self = mesh->first_cell + (GlobalIndex)i;
        sound = cell->shape < SHAPE_COUNT && shapes[cell->shape].dimension == mesh->dimension &&
                isnormal(cell_geometry(cell, false).measure) &&
                cell_geometry(cell, false).measure > 0;
        for (int slot = 0; sound && slot < shapes[cell->shape].face_count; slot++) {
            GlobalIndex other = cell->neighbors[slot];
            LinkEnd here = {self, slot, mesh->inner ? mesh->inner[i].own[slot] : 0},
                    there = {other, cell->neighbor_slots[slot],
                             mesh->inner ? mesh->inner[i].opposite[slot] : 0};
            GlobalIndex patches = (GlobalIndex)mesh->patches.count;
            sound = other < mesh->total_cells && other >= -patches && here.patch <= patches &&
                    there.patch <= patches && !here.patch == !there.patch;
            if (other >= 0)
                unpaired += link_hash(here, there) - link_hash(there, here);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &unpaired, 1, MPI_UINT64_T, MPI_SUM, team.comm);
    return team_sum(team, !sound) == 0 && unpaired == 0;
}

bool mesh_file_read(Team team, const char *path, Mesh *mesh, Error *error) {
    if (!seal_verify(team, path, error))
        return error_advise(error, "import the mesh again with `augkwp mesh`");
    Archive archive;
    MeshHeader header = {0};
    archive_open(&archive, team, path, false);
    archive_shared(&archive, "mesh", header_members, &header, 1, sizeof header);
    bool is_mesh = !archive.failed,
         is_known = header.version >= 1 && header.version <= MESH_VERSION;
    if (is_known) {
        mesh->unit = 1;
        mesh->dimension = header.dimension == 2 ? 2 : 3;
        make_room(&archive, mesh);
        transfer(&archive, header.version, mesh);
    }
    bool complete = archive_close(&archive);
    if (!is_mesh)
        return refuse(error, "%s: is not a mesh; give a file that `augkwp mesh` wrote", path);
    if (!is_known)
        return refuse(
            error,
            "%s: has format version %lld, and this augkwp reads up to %d; use the release that "
            "wrote it, or a later one",
            path, (long long)header.version, MESH_VERSION);
    return (complete && is_sound(team, mesh)) ||
           refuse(error, "%s: its cells do not make a mesh; import it again with `augkwp mesh`",
                  path);
}
