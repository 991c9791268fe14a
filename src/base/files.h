// Paths and whole files. Returned strings belong to the caller.
#pragma once

#include "base/error.h"

#include <stdio.h>

char *path_folder(const char *path);

// The file's name without its ending.
char *path_stem(const char *path);

// `path` as seen from `folder`, made absolute.
char *path_resolve(const char *folder, const char *path);

bool path_is_file(const char *path);
bool path_is_folder(const char *path);

// Where the program's own files are, in a build folder or an installation that may have moved.
char *shipped_data(const char *name);
char *shipped_module(const char *name);

// Makes a folder and its parents.
bool folder_create(const char *path, Error *error);

// A new private folder under TMPDIR, by its absolute path; or null.
char *scratch_create(Error *error);

// Removes such a folder with its files, and frees the string, which may be null.
void scratch_remove(char *folder);

// The file's bytes and a terminating zero; null with errno set if it cannot be read, which is EFBIG
// if it has over `most` bytes.
char *file_read(const char *path, size_t most, size_t *size);

// The same for a text that this program or the kernel wrote.
char *file_text(const char *path);

// A file that takes its name only when it is complete, so that no reader sees half of it.
typedef struct {
    FILE *stream;
    char *path, *draft_path;
} Draft;

// Takes ownership of `path`.
bool draft_open(Draft *draft, char *path, Error *error);
bool draft_commit(Draft *draft, Error *error);
