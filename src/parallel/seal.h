// A CRC-32 of a whole HDF5 file, kept in its user block. It is checked before the library opens the
// file, which may crash or hang on damaged metadata. Both functions are collective.
#pragma once

#include "parallel/team.h"

enum { SEAL_BYTES = 512 };

// Also waits until the file is on disk.
bool seal_apply(Team team, const char *path, Error *error);
bool seal_verify(Team team, const char *path, Error *error);
