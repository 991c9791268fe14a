// The quantities that decide when a run may stop, batch by batch.
#pragma once

#include "solver/loads/watched.h"

typedef struct {
    WatchedKind kind;
    int boundary;
    double batches[MAX_BATCHES];
    double stored_error; // of a mass flow: see through_flow()
    double scale;        // what its changes are judged by; 0 if they are not
} Series;

typedef ARRAY(Series) SeriesList;

// The last is the density's. Collective; the items belong to the caller.
SeriesList watched_series(const Averages *averages);
