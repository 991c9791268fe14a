// A connected mesh in the one global cell order, or a contiguous slab of it.
#pragma once

#include "base/memory.h"
#include "base/vec3.h"
#include "mesh/shape.h"

#include <stdbool.h>

typedef int64_t GlobalIndex; // of a cell or node in the whole mesh
typedef int32_t LocalIndex;  // of a cell or face on one rank

// A cell is self-contained, so that ranks can trade cells without any other table.
typedef struct {
    Vec3 corners[MAX_CORNERS];
    GlobalIndex nodes[MAX_CORNERS];
    GlobalIndex neighbors[MAX_FACES];  // a cell, or a boundary code
    uint8_t neighbor_slots[MAX_FACES]; // which of the neighbour's faces this one is
    uint8_t shape, unused;
} MeshCell;

// Negative neighbours are boundaries: patches after import, the case's boundaries once assigned.
static inline LocalIndex boundary_code(int boundary) {
    return -1 - boundary;
}
static inline int boundary_of(GlobalIndex code) {
    return (int)(-1 - code);
}

enum { MAX_NAME = 256, MAX_OVERLAP = 8, MAX_PATCHES = 10000 };

// A physical group of boundary faces. The name may be empty.
typedef struct {
    int32_t number;
    char name[MAX_NAME];
    int64_t loose_faces; // those that lie in the gas and are no cell's
} Group;

// The faces that belong to one and the same set of groups.
typedef struct {
    int32_t count, groups[MAX_OVERLAP]; // indices into Mesh.groups
} Patch;

// A cell's faces that are in a group and have gas behind them too. The case decides whether they
// are walls. Each entry is 1 + a patch, or 0: that of the cell's own side, and that of the other.
typedef struct {
    uint32_t own[MAX_FACES], opposite[MAX_FACES];
} InnerPatches;

typedef struct {
    int dimension;
    double unit; // m: that of the corners, as the file states it; 1 if it does not
    GlobalIndex total_cells, first_cell;
    ARRAY(MeshCell) cells;
    InnerPatches *inner; // one for each cell; null on all ranks if no group has such faces
    ARRAY(Group) groups;
    ARRAY(Patch) patches;
} Mesh;

static inline void mesh_release(Mesh *mesh) {
    free(mesh->cells.items);
    free(mesh->inner);
    free(mesh->groups.items);
    free(mesh->patches.items);
    *mesh = (Mesh){0};
}

static inline int compare_indices(const void *a, const void *b) {
    return COMPARE(*(const GlobalIndex *)a, *(const GlobalIndex *)b);
}

static inline int compare_index_lists(const GlobalIndex *a, const GlobalIndex *b, int count) {
    for (int k = 0; k < count; k++)
        if (a[k] != b[k])
            return COMPARE(a[k], b[k]);
    return 0;
}

static inline bool holds_index(const GlobalIndex *indices, int count, GlobalIndex index) {
    while (count > 0 && indices[count - 1] != index)
        count--;
    return count > 0;
}

// Sorts and drops repeats; returns the new count.
static inline size_t sort_unique(GlobalIndex *indices, size_t count) {
    sort(indices, count, sizeof *indices, compare_indices);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || indices[i] != indices[kept - 1])
            indices[kept++] = indices[i];
    return kept;
}

// The first place in a sorted list that holds `index` or more.
static inline size_t lower_bound(const GlobalIndex *indices, size_t count, GlobalIndex index) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (indices[middle] < index)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
