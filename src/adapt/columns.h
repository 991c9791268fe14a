// Fits the layers to the boundary layer and to the shock.
#pragma once

#include "adapt/flight.h"
#include "adapt/flow_map.h"
#include "mesh/generate/generate.h"

// What the sizes of a mesh follow from.
typedef struct {
    const Flight *flight;
    Forecast forecast;
    double fineness;
    const FlowMap *earlier; // or null
} Metric;

// Its context is a Metric. See Blueprint.
Layering plan_columns(const void *context, const Rails *rails, Column *columns);
