// The U.S. Standard Atmosphere, 1976 (NOAA-S/T 76-1562), from its own equations and constants.
#pragma once

#define HIGHEST_ALTITUDE 1e6 // m

enum { ATMOSPHERE_SPECIES = 6 };

typedef struct {
    double density;      // kg/m3
    double temperature;  // K
    double gas_constant; // of its mixture, J/(kg K)
    double molecules;    // the fraction of its particles that are not single atoms
    double moles[ATMOSPHERE_SPECIES];
} Atmosphere;

// At a geometric altitude in m.
Atmosphere standard_atmosphere(double altitude);

// The mole fraction of the species with this formula; 0 if it has none.
double atmosphere_fraction(const Atmosphere *atmosphere, const char *formula);
