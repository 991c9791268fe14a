// Other programs, started without a shell so that file names stay text.
#pragma once

enum { PROCESS_NOT_FOUND = -1 };

// Runs arguments[0] from PATH and waits. Returns its exit status or PROCESS_NOT_FOUND; `*output`
// receives what it printed and belongs to the caller.
int process_run(const char *const *arguments, char **output);
