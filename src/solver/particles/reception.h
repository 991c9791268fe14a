// Each cell takes in what was handed to it, side by side, and then its tracked arrivals.
#pragma once

#include "solver/particles/transport.h"

// How far it prefetches. The sorted arrivals are followed by so many nulls.
enum { ARRIVALS_AHEAD = 16 };

// Books them all, keeps those that are still particles, and clears the cells' counts of them.
void receive_particles(Transport *transport);
