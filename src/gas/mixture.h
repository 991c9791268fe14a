// A gas of one species or several, whose molecules rotate, vibrate and react. Units are SI, and
// energies are per unit mass of the mixture. All functions are pure.
#pragma once

#include <stdbool.h>

#define BOLTZMANN 1.380649e-23 // J/K

enum { MAX_SPECIES = 10, MAX_SPECIES_NAME = 16, NO_SPECIES = MAX_SPECIES };
enum { MAX_OSCILLATORS = 12, MAX_REACTIONS = 192, MAX_PROCESSES = 48 };

typedef struct {
    double temperature; // theta_v, K
    int degeneracy;
} Oscillator;

typedef struct {
    char name[MAX_SPECIES_NAME];
    double gas_constant;   // R, J/(kg K)
    double rotational_dof; // 0, 2 or 3
    double formation;      // the energy of formation at 0 K, J/kg
    int oscillator_count;
    Oscillator oscillators[MAX_OSCILLATORS];
    int recombined; // the molecule that two of these atoms make, or NO_SPECIES

    // For the equilibrium constants. theta_r, in K, is the geometric mean of the three of a top.
    double rotational_temperature, symmetry, electronic_degeneracy;

    // For the laws of relaxation
    double parker_limit, parker_temperature;                // Z_inf, and T* in K
    double limiting_section;                                // Park's, at 50,000 K, m2
    double bird_factor, bird_exponent;                      // C1 and C2
    double rotational_probability, vibrational_probability; // in a DSMC collision
} Species;

// How one species meets another.
typedef struct {
    double diameter, omega, temperature, alpha; // variable soft spheres: m, at this temperature
    double millikan_a, millikan_b; // for the first one's vibration; the general rule if a is 0
} Encounter;

// k = factor T^exponent exp(-activation/T), in molecules, metres and seconds. Places that are not
// used hold NO_SPECIES.
typedef struct {
    int reactants[2], products[2];
    int partner; // the third body of a dissociation or recombination
    double factor, exponent, activation;
    double internal_dof, threshold; // of the TCE model: z, and the least collision energy in K
} GasReaction;

typedef enum { MODE_EQUILIBRIUM, MODE_RELAXING, MODE_FROZEN } ModeRule;
typedef enum { REACTIONS_NONE, REACTIONS_PARK, REACTIONS_TCE } ReactionRule;

// Where Z comes from in de/dt = (e(T) - e)/(Z tau_c). T is the translational temperature, and tau_c
// a molecule's mean time between collisions.
typedef enum {
    LAW_FORMULA, // Parker's for rotation; Millikan and White's, with Park's limit, for vibration
    LAW_DSMC_VARIABLE, // as DSMC relaxes with probabilities that follow each collision's energy
    LAW_DSMC_CONSTANT, // the same with the species' constant probabilities
    LAW_NUMBER,
} RelaxationLaw;

typedef struct {
    int count;
    Species species[MAX_SPECIES];
    ModeRule rotation, vibration;
    ReactionRule reactions;

    Encounter encounters[MAX_SPECIES][MAX_SPECIES];
    RelaxationLaw rotational_law, vibrational_law;
    double rotational_number, vibrational_number; // Z of LAW_NUMBER
    int reaction_count;
    GasReaction reaction_list[MAX_REACTIONS]; // each must keep mass

    struct GasTables *tables; // owned; copies of a Mixture share them
} Mixture;

// Makes the tables from the other members, which must not change afterwards. Every function below
// needs them. False if the reactions make more than MAX_PROCESSES different changes or rate laws.
bool mixture_prepare(Mixture *mixture);
void mixture_release(Mixture *mixture); // also of one that is all zeros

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

// de_v/dT, J/(kg K).
double vibrational_capacity(const Mixture *mixture, const double *fractions, double temperature);

// From mole fractions, which need not sum to 1.
void mixture_mass_fractions(const Mixture *mixture, const double *moles, double *fractions);

// theta is p/rho. A mode that the gas lacks has the translational temperature.
Temperatures mixture_temperatures(const Mixture *mixture, const Makeup *makeup, double theta);

// A hash of all that changes the physics.
long long mixture_fingerprint(const Mixture *mixture);

// ---- Transport, by Chapman and Enskog's first approximation

typedef struct {
    double viscosity;    // Pa s
    double omega;        // d log viscosity/d log T, about
    double conductivity; // of translation, W/(m K)
    // rho D, kg/(m s): a species' mass flux is -rho D grad Y, less Y times the sum of those. For
    // two species that is Fick's law exactly.
    double diffusion[MAX_SPECIES];
    double internal_diffusion;             // the same for the energy of rotation and of vibration
    double thermal_diffusion[MAX_SPECIES]; // k_T/x, which is positive for heavy species
} Transfer;

Transfer mixture_transport(const Mixture *mixture, const double *fractions, double temperature);

// ---- Relaxation and reactions, in a closed parcel of given density

typedef struct {
    double theta; // p/rho, so that the energy of translation is 3/2 of it
    Makeup makeup;
} Sample;

typedef struct {
    double rotation, vibration; // 1/s
} ModeRates;

// 1/(Z tau_c) of each mode, whatever its rule. It is 0 for a mode that the gas lacks.
ModeRates mixture_relaxation_rates(const Mixture *mixture, const double *fractions, double density,
                                   double temperature);

// Advances `sample` over dt. On entry it holds what transport alone has made of `before` in that
// time. Transport is taken as an even forcing, so that a stiff mode keeps its true lag, and a
// steady state does not depend on dt. Elements, and the sum of all energies, stay those of `sample`
// to round-off, and nothing turns negative. If `usual` is not null, the rate coefficients are those
// of its temperatures, which have less noise; reactions that are fast enough to change the
// temperature within dt follow the sample's own. A fraction that is negative on entry takes no
// part. Returns false if the reactions needed so many steps that they were cut short.
bool mixture_advance(const Mixture *mixture, double density, double dt, const Sample *before,
                     const Temperatures *usual, Sample *sample);

// Small changes of a makeup, in gas that relaxes and reacts over the time dt.
typedef struct {
    Makeup by_theta; // d makeup/d theta
    Makeup lasting;  // what is left of `push`, if theta is held
} MakeupResponse;

// It is all 0 for gas that would run away, as in ignition.
MakeupResponse mixture_response(const Mixture *mixture, double density, double dt,
                                const Sample *sample, const Makeup *push);

// The gas that leaves a wall, if this fraction of each species' atoms recombines there.
void mixture_recombine(const Mixture *mixture, const double *catalysis, double *fractions);

// The least changes, as factors, that give gas with the `present` mass fractions the elements of
// gas with the `wanted` ones. `recombines` tells whether atoms do at walls.
void mixture_restoring_factors(const Mixture *mixture, bool recombines, const double *wanted,
                               const double *present, double *factors);
