// The sizes of the cells about a body: from the forecast, and from the flow on an earlier mesh.
#pragma once

#include "adapt/columns.h"

// Release `mesh` whether or not this succeeds.
bool metric_mesh(const Metric *metric, Mesh *mesh, Error *error);
