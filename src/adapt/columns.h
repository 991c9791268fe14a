// Fits the layers to the boundary layer and to the shock.
#pragma once

#include "adapt/metric.h"

// Its context is a Metric. See Blueprint.
Layering plan_columns(const void *context, const Rails *rails, Column *columns);
