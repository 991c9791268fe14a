// Paths and whole files. Returned strings belong to the caller.
#pragma once

#include "base/error.h"

#include <stdio.h>

char *path_folder(const char *path);

// `path` as seen from `folder`, made absolute.
char *path_resolve(const char *folder, const char *path);

bool path_is_file(const char *path);

// The folder that holds the running program.
char *program_folder(void);

// Makes a folder and its parents.
bool folder_create(const char *path, Error *error);

// The file's bytes and a terminating zero; null with errno set if it cannot be read.
char *file_read(const char *path, size_t *size);

// A file that takes its name only when it is complete, so that no reader sees half of it.
typedef struct {
    FILE *stream;
    char *path, *draft_path;
} Draft;

// Takes ownership of `path`.
bool draft_open(Draft *draft, char *path, Error *error);
bool draft_commit(Draft *draft, Error *error);
