// The sizes of the cells about a body: from the forecast, and from the flow on an earlier mesh.
#pragma once

#include "adapt/flight.h"
#include "adapt/flow_map.h"
#include "mesh/generate/generate.h"

typedef struct {
    const Flight *flight;
    Forecast forecast;
    double fineness;
    const FlowMap *earlier; // or null
} Metric;

// metric.c. Release `mesh` whether or not this succeeds.
bool metric_mesh(const Metric *metric, Mesh *mesh, Error *error);
