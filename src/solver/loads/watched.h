// How well the averages under way know the quantities that decide when a run may stop: each wall's
// force and heat, the vessels' mass flows, and the mean density. All functions are collective.
#pragma once

#include "solver/loads/series.h"

typedef struct {
    WatchedKind kind;
    int boundary;
    double value; // a fraction of the quantity's scale
} Finding;

// The greatest change from the first half of the averages to the second that exceeds both this many
// `deviations` of its noise and what is allowed. Its value is 0 if there is none.
Finding greatest_drift(const Averages *averages, double deviations, double allowed_of_loads,
                       double allowed_of_density);

// The greatest change of a load or mass flow from these totals of every boundary.
Finding change_since(const Averages *averages, const Totals *earlier);

// About how many steps sound takes to cross the domain. Until then a load may be steady only
// because no news has reached it.
double crossing_steps(const Averages *averages);

typedef struct {
    Finding worst; // noise at 95% confidence, plus what is left of the transient
    double noise;  // the first of those two
} Uncertainty;

// Of the loads, or of the density if there are none. A drift is taken to last `steps_ahead` more.
Uncertainty greatest_uncertainty(const Averages *averages, double steps_ahead);
