// Arrays of structs in a parallel HDF5 file, a dataset for each member. The same calls write or
// read, so a layout is stated once. All functions are collective.
#pragma once

#include "parallel/team.h"

#include <hdf5.h>

typedef enum { STORED_DOUBLE, STORED_INT64, STORED_UINT32, STORED_FLOAT } StoredType;

typedef struct {
    const char *name; // null ends a table
    StoredType type;
    size_t offset, size; // in the struct, in bytes
} Member;

#define MEMBER(Struct, name, member, type)                                                         \
    { name, type, offsetof(Struct, member), sizeof(((Struct *)0)->member) }

typedef struct {
    Team team;
    hid_t file;
    bool writing;
    bool failed; // on some rank; every later call then does nothing
} Archive;

void archive_open(Archive *archive, Team team, const char *path, bool writing);

// Returns false if anything has failed.
bool archive_close(Archive *archive);

// GROUP/NAME has a row for each item of each rank, in rank order.
void archive_rows(Archive *archive, const char *group, const Member *members, void *items,
                  size_t count, size_t item_size);

// The same for one item that all ranks share.
void archive_shared(Archive *archive, const char *group, const Member *members, void *item,
                    size_t item_size);

// The rows that a dataset has in the file.
int64_t archive_row_count(Archive *archive, const char *name);
