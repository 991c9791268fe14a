// How fast Larsen and Borgnakke's exchange, as DSMC makes it, relaxes a mode. With the probability
// phi a molecule pools the mode's energy with the pair's translational energy E, and draws its
// share anew. For a mode that starts empty, 1/Z = <phi(E) share(E)>/e(T), in the mean over
// collisions.
// Vibration with a variable phi is slowed from that to its time to half the energy.
#pragma once

#include "gas/mixture.h"

enum { CURVE_STEPS = 16, CURVE_OCTAVES = 18 };

// log(1/Z) at the temperatures 2^(i/CURVE_STEPS) K.
typedef struct {
    double logs[CURVE_STEPS * CURVE_OCTAVES + 1];
} ExchangeCurve;

// For a mode of `species` in collisions with `partner`, by the mixture's law for that mode.
void borgnakke_rotation(const Mixture *mixture, int species, int partner, ExchangeCurve *curve);
void borgnakke_vibration(const Mixture *mixture, int species, int partner, ExchangeCurve *curve);

// 1/Z
double curve_at(const ExchangeCurve *curve, double temperature);

double parker_number(const Species *species, double temperature);
