// Files that are offered as a mesh and are something else.
#pragma once

#include "base/error.h"

// Refuses a folder, or a file that is plainly not in the format that its ending stands for, and
// says what it is. True of a file that cannot be read: its reader says why.
bool mesh_check_format(const char *path, Error *error);
