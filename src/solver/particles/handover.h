// Most particles that leave a cell end their step in the next one. Those are handed straight to it,
// eight at a time, and are never tracked.
#pragma once

#include "solver/particles/transport.h"

// Hands over those of the listed particles that it can, and adds what they take along to `lost`.
// The others are left at the start of the list, and their count is returned. `free_times` is
// t_f/dt of all the cell's particles. The list needs room for an octet more.
uint32_t hand_over(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                   const float *free_times, uint32_t *leaving, uint32_t leavers, Conserved *lost);

// Takes an item of the migration, if it is a particle that another rank has handed over.
bool accept_handed(Transport *transport, const Flight *item);
