// The quantities that decide when a run may stop, batch by batch.
#pragma once

#include "solver/loads/totals.h"

typedef enum {
    WATCHED_FORCE,
    WATCHED_FRICTION, // of a moving wall, where there is no stream
    WATCHED_HEAT,
    WATCHED_TEMPERATURE, // of an adiabatic wall
    WATCHED_MASS_FLOW,
    WATCHED_BALANCE, // this and the next are of no one boundary
    WATCHED_DENSITY
} WatchedKind;

// As in "force on", for a boundary's name to follow.
const char *watched_name(WatchedKind kind);

typedef struct {
    WatchedKind kind;
    int boundary;
    double batches[MAX_BATCHES];
    double stored_error; // of a mass flow: see through_flow()
    double scale;        // what its changes are judged by; 0 if they are not
} Watched;

typedef ARRAY(Watched) WatchList;

// That of a load or flow, given the totals of every boundary.
double watched_value(const SolverOptions *options, const Watched *series, const Totals *totals);

// The last is the density's. Collective; the items belong to the caller.
WatchList watched_series(const Averages *averages);
