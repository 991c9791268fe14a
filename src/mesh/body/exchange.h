// The file in which the solver and the program augkwp_surface hand each other a surface. Both come
// from one build, and the file lives only as long as the call.
#pragma once

#include "mesh/body/remesh.h"

typedef enum { TASK_MEND, TASK_REMESH } SurfaceTask;

typedef struct {
    SurfaceTask task;
    MirrorAxis mirror;
    FacetSizes sizes;
    // The answer: as in Mending, or in `words` why the surface is refused.
    bool refused;
    double moved, lopsided;
    char words[1536];
} SurfaceJob;

// Both return false with errno set. Release `body` whether or not it was read.
bool exchange_write(const char *path, const SurfaceJob *job, const Body *body);
bool exchange_read(const char *path, SurfaceJob *job, Body *body);
