// What a back-end module offers the adaptor. The module is loaded at run time, so that the solver
// links neither VTK nor Python. Also read by the C++ module.
#pragma once

#include "output/dataset.h"

enum { BACKEND_VERSION = 1 };

typedef struct {
    int communicator; // as a Fortran handle
    const char *const *scripts;
    size_t script_count;
    const char *const *arguments; // what catalyst.get_args() returns
    size_t argument_count;
} BackendSetup;

typedef struct {
    const char *name;
    Dataset dataset;
} Channel;

// All functions are collective.
typedef struct {
    int version;
    void *(*start)(const BackendSetup *setup);
    // Returns false if a script failed on this rank. The arrays are used in place, and must live
    // until the next call, or stop(), has returned.
    bool (*execute)(void *session, int64_t step, double time, const Channel *channels,
                    size_t count);
    void (*stop)(void *session);
} Backend;

// The symbol that a module exports.
#define BACKEND_SYMBOL "augkwp_backend"
