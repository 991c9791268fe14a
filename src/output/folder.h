// The output folder. Local: rank 0 looks after it.
#pragma once

#include "base/error.h"

// Makes the folder and locks it against other runs until `*lock` is closed or the process ends.
bool output_folder_lock(const char *folder, int *lock, Error *error);

// Moves the results of an earlier run, if there are any, into FOLDER/earlier-N, and says so.
bool output_folder_clear(const char *folder, Error *error);
