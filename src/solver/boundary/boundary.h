// What a boundary does to the gas. Each kind is one file of this folder and one row in kinds.c.
#pragma once

#include "base/random.h"
#include "gas/mixture.h"
#include "kinetic/gas.h"

#include <stdbool.h>

typedef enum {
    BOUNDARY_WALL, // it reflects, and its loads are reported
    BOUNDARY_OPEN,
    BOUNDARY_SYMMETRY,
    BOUNDARY_AXIS,
    BOUNDARY_PERIODIC // joined to its partner before the solver sees the mesh
} BoundaryRole;

enum { MAX_BOUNDARY_KEYS = 12 };

typedef struct BoundaryKind BoundaryKind;
typedef struct SurfaceKernel SurfaceKernel;

// From 0 for a mirror to 1 for a diffuse wall. They give the slip and the temperature jump.
typedef struct {
    double momentum, energy;
} Accommodation;

// A number that the case gives as a formula of the place. `at` is null if it gives a plain one.
typedef struct {
    double (*at)(void *formula, Vec3 place);
    void *formula;
} Variation;

// What sets a wall's temperature.
typedef enum { THERMAL_GIVEN, THERMAL_ADIABATIC, THERMAL_RADIATIVE } Thermal;

typedef struct {
    const char *name;
    const BoundaryKind *kind;
    // The gas that an open boundary is given, if any; or a wall's velocity and theta, with no
    // density.
    Primitive state;
    Makeup makeup;               // of that gas, if it is real
    const SurfaceKernel *kernel; // of any that reflects
    Accommodation accommodation;
    double parameters[MAX_BOUNDARY_KEYS]; // the kind's own
    int partner;                          // of a periodic boundary

    // Of a wall
    Thermal thermal;
    double emissivity;
    double taken_up;               // the chance that a molecule is scattered, and not mirrored
    double internal_accommodation; // of a real gas's rotation and vibration
    bool is_catalytic;
    double catalysis[MAX_SPECIES]; // the chance that an atom which it takes up recombines
    Variation temperature, velocity[3];

    // Of one that joins a vessel
    double mass_flow;     // into the gas, kg/s, if that is what it holds
    bool has_temperature; // the case gives the vessel's
    double area, width;   // m2 and m; solver_start() measures them
} Boundary;

// One face of an open boundary.
typedef struct {
    const Boundary *boundary;
    const Gas *gas;
    Vec3 normal;     // out of the gas
    Primitive given; // the boundary's state there
    // For outside(), the cell's moving average, since its present state would feed the particles'
    // noise back as inflow. For on_face(), the state that the cell has at the face.
    Primitive inside;
    double surge; // the pressure of the sound that is leaving, Pa
} OpenFace;

// One face of a boundary that reflects.
typedef struct {
    const Boundary *boundary;
    Vec3 normal;   // out of the gas
    Vec3 velocity; // along the face, m/s
    double theta, internal_dof;
} Surface;

typedef struct {
    Vec3 velocity;
    double internal_energy; // m2/s2
} Molecule;

// The gas-surface interaction, as the wave and the particles see it.
struct SurfaceKernel {
    // The net flux into the wall, given the flux that arrives.
    Conserved (*flux)(const Surface *surface, Conserved incident);
    // Re-emits the molecule, with numbers from surface_draw(); or returns false to have it
    // mirrored.
    bool (*scatter)(const Surface *surface, RandomStream *stream, Molecule *molecule);
};

// A key of the case file that a kind takes, as "key" or "section.key", and its default as YAML, or
// null.
typedef struct {
    const char *name, *fallback;
    bool varies; // it may be a formula or a word
} BoundaryKey;

// The value of such a key, in the member that suits it.
typedef struct {
    bool given;
    double number;
    Vec3 vector;
    Primitive state;
    Makeup makeup; // of that state
    const char *word;
    Variation variations[3]; // of the number, or of the vector's components
} BoundaryValue;

typedef struct {
    const Gas *gas;
    bool axisymmetric;
    double usual_temperature;                // K: the case's, for a boundary that gives none; or 0
    BoundaryValue values[MAX_BOUNDARY_KEYS]; // in the order of the kind's keys
} BoundaryInput;

struct BoundaryKind {
    BoundaryRole role;
    BoundaryKey keys[MAX_BOUNDARY_KEYS];
    // Fills in the boundary. Returns null, or why it cannot work and the cure. May be null.
    const char *(*prepare)(Boundary *boundary, const BoundaryInput *input);
    // The boundary's `state` at the centre of a face. Null if it is the same on all.
    Primitive (*given_at)(const Boundary *boundary, const Gas *gas, Vec3 place);

    // Of an open kind: the state outside a face, whose half Maxwellian enters. With no density,
    // nothing does.
    Primitive (*outside)(const OpenFace *face);
    // Of one that joins a vessel: the state on a face where the gas is dense and all wave.
    Primitive (*on_face)(const OpenFace *face);
    bool feeds; // it is meant to let gas in
    // Whether it is given nothing, and continues its cell: without particles, at the same instant.
    bool extrapolates;
};

// The values of `type` in a case file, and their kinds. Both end with null.
extern const char *const boundary_type_names[];
extern const BoundaryKind *const boundary_kinds[];

// Whether the case file gives it this `type`.
bool boundary_has_type(const Boundary *boundary, const char *type);

// Four more words for one reflection. The stream's index starts at the flight's count of hops, so
// the draws of one reflection lie further apart than any flight has hops.
static inline void surface_draw(RandomStream *stream, uint32_t words[RANDOM_WORDS]) {
    random_draw(stream, words);
    stream->index += UINT16_MAX;
}

static inline bool boundary_is_wall(const Boundary *boundary) {
    return boundary->kind->role == BOUNDARY_WALL;
}

static inline bool boundary_is_open(const Boundary *boundary) {
    return boundary->kind->role == BOUNDARY_OPEN;
}

// A reservoir, an inlet, an outlet or a vacuum.
static inline bool boundary_joins_vessel(const Boundary *boundary) {
    return boundary->kind->on_face != NULL;
}

static inline bool boundary_is_vacuum(const Boundary *boundary) {
    return boundary_joins_vessel(boundary) && boundary->state.theta == 0;
}

static inline bool boundary_holds_flow(const Boundary *boundary) {
    return boundary->mass_flow > 0;
}

static inline bool wall_radiates(const Boundary *wall) {
    return wall->thermal == THERMAL_RADIATIVE;
}

static inline bool wall_temperature_varies(const Boundary *wall) {
    return wall->thermal != THERMAL_GIVEN || wall->temperature.at;
}

// From 1 where the gas in an opening is dense to 0 where its molecules cross it without colliding:
// 1/(1 + Kn^2), by the denser of the two gases.
double opening_continuum(const Boundary *boundary, const Gas *gas, Primitive vessel,
                         Primitive inside);

// How far the gas at a wall has the wall's velocity and temperature rather than those of the gas at
// `distance`, by Maxwell's slip and jump: from 0 in a rarefied gas to 1 in a continuum.
typedef struct {
    double velocity, theta;
} SlipWeights;

SlipWeights slip_weights(const Boundary *wall, const Gas *gas, double distance, double tau,
                         double wall_theta);

// A symmetry plane, the axis, or a wall that reflects specularly.
static inline bool boundary_is_mirror(const Boundary *boundary) {
    return !boundary_is_open(boundary) && boundary->accommodation.momentum == 0 &&
           boundary->accommodation.energy == 0;
}

static const double stefan_boltzmann = 5.670374419e-8; // W/(m2 K4)
static const double sky_temperature = 2.725;           // K: all that a wall radiates against
