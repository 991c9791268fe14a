// The steps of mending an outline. Each takes a network that is welded and linked.
#pragma once

#include "mesh/body/outline/network.h"

// Closes the open chains of segments, and refuses a chain that crosses itself. Straight chains, and
// those given in both directions, are plates and stay open.
bool close_chains(Network *net);

// Keeps what the gas can reach from far away, with the gas on the right of each segment. The
// network must be cut. A segment with gas on both sides is kept once, and is the only kind that is
// left TWO_SIDED. Leaves the network neither welded nor linked.
bool keep_outside(Network *net);

// Draws a thin box round each TWO_SIDED segment. True if there were any.
bool thicken_plates(Network *net);
