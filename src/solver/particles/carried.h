// The real gas that a particle carries in flight.
#pragma once

#include "solver/particles/lots.h"
#include "solver/particles/transport.h"

// What a real gas stores in them, J/kg.
double carried_energy(const Transport *transport, const Float4 *carried);

// The scalars with which a particle of a real gas would leave a wall that takes it up. Returns its
// R T then.
double accommodate_scalars(const Transport *transport, const Face *face, const Float4 *carried,
                           Float4 *leaving);
