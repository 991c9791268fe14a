// A gas of one species or several, whose molecules rotate, vibrate and react. Units are SI, and
// energies are per unit mass of the mixture. All functions are pure.
#pragma once

#include <stdbool.h>

enum { MAX_SPECIES = 10, MAX_SPECIES_NAME = 16 };

typedef struct {
    char name[MAX_SPECIES_NAME];
    double gas_constant;   // R, J/(kg K)
    double rotational_dof; // 0, 2 or 3
    double formation;      // the energy of formation at 0 K, J/kg
} Species;

typedef enum { MODE_EQUILIBRIUM, MODE_RELAXING, MODE_FROZEN } ModeRule;
typedef enum { REACTIONS_NONE, REACTIONS_PARK, REACTIONS_TCE } ReactionRule;

typedef struct {
    int count;
    Species species[MAX_SPECIES];
    ModeRule rotation, vibration;
    ReactionRule reactions;
} Mixture;

// What a unit mass of the gas holds besides its motion.
typedef struct {
    double rotation, vibration;    // J/kg, without the energy of the lowest level
    double fractions[MAX_SPECIES]; // by mass
} Makeup;

typedef struct {
    double translation, rotation, vibration; // K
} Temperatures;

// ---- Thermodynamics

double mixture_gas_constant(const Mixture *mixture, const double *fractions);
double formation_energy(const Mixture *mixture, const double *fractions);
double rotational_energy(const Mixture *mixture, const double *fractions, double temperature);
double vibrational_energy(const Mixture *mixture, const double *fractions, double temperature);
double species_vibrational_energy(const Mixture *mixture, int species, double temperature);

// theta is p/rho. A mode that the gas lacks has the translational temperature.
Temperatures mixture_temperatures(const Mixture *mixture, const Makeup *makeup, double theta);

// A hash of all that changes the physics.
long long mixture_fingerprint(const Mixture *mixture);

// ---- Transport, by Chapman and Enskog's first approximation

typedef struct {
    double viscosity;    // Pa s
    double omega;        // d log viscosity/d log T, about
    double conductivity; // of translation, W/(m K)
    // rho D, kg/(m s): a species' mass flux is -rho D grad Y, less Y times the sum of those. For two
    // species that is Fick's law exactly.
    double diffusion[MAX_SPECIES];
    double internal_diffusion; // the same for the energy of rotation and of vibration
} Transfer;

Transfer mixture_transport(const Mixture *mixture, const double *fractions, double temperature);

// ---- Relaxation and reactions, in a closed parcel of given density

typedef struct {
    double theta; // p/rho, so that the energy of translation is 3/2 of it
    Makeup makeup;
} Sample;

// Advances `sample` over dt. On entry it holds what transport alone has made of `before` in that
// time. Transport is taken as an even forcing, so that a stiff mode keeps its true lag, and a steady
// state does not depend on dt. Elements, and the sum of all energies, stay those of `sample` to
// round-off, and nothing turns negative. If `usual` is not null, the rate coefficients are those of
// its temperatures, which have less noise.
void mixture_advance(const Mixture *mixture, double density, double dt, const Sample *before,
                     const Temperatures *usual, Sample *sample);

// The gas that leaves a wall, if this fraction of each species' atoms recombines there.
void mixture_recombine(const Mixture *mixture, const double *catalysis, double *fractions);
