// The command line.
#pragma once

#include "base/error.h"
#include "base/memory.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_CHECK,
    COMMAND_MESH,
    COMMAND_NEW,
    COMMAND_SCHEMA,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

// Strings point into argv.
typedef struct {
    Command command;
    const char *input;  // the case, the mesh, or the name of a shipped case
    const char *output; // or null
    ARRAY(const char *) settings;
    bool restart;
    const char *restart_path; // or null for the output folder's newest
} Arguments;

extern const char usage[];

// Free arguments->settings.items whether or not this succeeds.
bool arguments_parse(int count, char *const *words, Arguments *arguments, Error *error);
