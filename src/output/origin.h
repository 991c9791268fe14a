#pragma once

#include <stdint.h>

// What a checkpoint tells of the run that wrote it.
typedef struct {
    char *path;
    char *case_text;                 // as in case.resolved.yaml; null in a file of version 1
    const char *misfit;              // "mesh" or "gas", if the file was refused for that
    int64_t transient_start, swirls; // see SolverOptions
    int64_t average_from;   // the step in force, which a restart may have put off; or never
    int64_t boundary_faces; // see boundary_fingerprint()
} Origin;
