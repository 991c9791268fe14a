// The command line.
#pragma once

#include "base/error.h"
#include "base/memory.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_CHECK,
    COMMAND_SWEEP,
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
    const char *restart_path;  // or null for the output folder's newest
    ARRAY(const char *) overs; // "key.path=values"
    bool cold, no_movie;
} Arguments;

extern const char usage[];

// Release the arguments whether or not this succeeds.
bool arguments_parse(int count, char *const *words, Arguments *arguments, Error *error);
void arguments_release(Arguments *arguments);
