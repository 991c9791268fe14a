// What a back-end module offers the adaptor. The module is loaded at run time, so that the solver
// links neither VTK nor Python. Also read by the C++ module.
#pragma once

#include "output/dataset.h"

enum { BACKEND_VERSION = 2, CHANNEL_COUNT = 5 };

typedef struct {
    int communicator; // as a Fortran handle
    int rank_count;   // of that communicator
    const char *const *scripts;
    size_t script_count;
    const char *argument; // what catalyst.get_args() lists
} BackendSetup;

typedef struct {
    const char *name;
    Dataset dataset;
} Channel;

typedef struct {
    int64_t step;
    double time;
    const bool *chosen; // [script_count]: which to run. The first call loads all, and runs none
    const Channel *channels; // [CHANNEL_COUNT]; or null to keep those of the last call
} BackendCall;

// All functions are collective. A text that one returns tells what went wrong on this rank, and
// lives until the next call; null is success.
typedef struct {
    int version;
    const char *(*start)(const BackendSetup *setup, void **session);
    // False if no script would do anything at this step.
    bool (*is_due)(void *session, int64_t step, double time);
    // The arrays are used in place, and must live until others replace them or stop() has returned.
    const char *(*execute)(void *session, const BackendCall *call);
    void (*stop)(void *session);
} Backend;

// The symbol that a module exports.
#define BACKEND_SYMBOL "augkwp_backend"
