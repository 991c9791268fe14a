// Arrays of structs in a parallel HDF5 file, a dataset for each member. The same calls write or
// read, so a layout is stated once. All functions are collective.
#pragma once

#include "base/member.h"
#include "parallel/team.h"

#include <hdf5.h>

typedef struct {
    Team team;
    hid_t file;
    bool writing;
    bool failed; // on some rank; every later call then does nothing
} Archive;

// For writing, it is PATH.part that is opened.
void archive_open(Archive *archive, Team team, const char *path, bool writing);

// For a file that was read. Returns false if anything has failed.
bool archive_close(Archive *archive);

// The rows of a dataset that this rank moves, and how many there are in all.
typedef struct {
    hsize_t first, count, total;
} Slab;

// Moves those rows of each dataset GROUP/NAME.
void archive_slab(Archive *archive, const char *group, const Member *members, Slab slab, void *rows,
                  size_t item_size);

// The same with a row for each item of each rank, in rank order.
void archive_rows(Archive *archive, const char *group, const Member *members, void *items,
                  size_t count, size_t item_size);

// The same for items that all ranks share.
void archive_shared(Archive *archive, const char *group, const Member *members, void *items,
                    size_t count, size_t item_size);

// Whether the file has a dataset GROUP/NAME, which one of an earlier version may lack.
bool archive_has(const Archive *archive, const char *name);

// The rows that a dataset has in the file. Fails if the file cannot hold that many of `row_size`
// bytes, so that the count is safe to allocate by.
size_t archive_row_count(Archive *archive, const char *name, size_t row_size);

// Closes a file that was written as PATH.part, seals it, and gives it its name. What had that name
// becomes `previous`, if that is not null. On failure the draft is removed, and nothing else
// changes.
bool archive_commit(Archive *archive, const char *path, const char *previous, Error *error);
