// Moves a flow to another mesh. All is on one process.
#pragma once

#include "adapt/flow_map.h"

// The state of each cell of a whole mesh: the mean of the flow over it. The result belongs to the
// caller. If it `conserves`, the sums of mass, momentum and energy are those of the map.
Primitive *transfer_flow(const FlowMap *map, const Gas *gas, const Mesh *mesh, bool conserves);

// The same for a real gas's makeup, given those states. The sums are those of each species' mass,
// and of the internal energies.
Makeup *transfer_makeups(const FlowMap *map, const Mesh *mesh, const Primitive *states,
                         bool conserves);
