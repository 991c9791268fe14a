// Particles that leave their cell during a step, and the single-precision geometry that they use.
#pragma once

#include "kinetic/gas.h"
#include "mesh/grid.h"
#include "parallel/migration.h"
#include "solver/particles/store.h"
#include "solver/state.h"

enum { PLANE_GROUP = 4 };

// Four of a cell's faces as planes about its centroid. Unused planes have no normal.
typedef struct {
    Float4 normal[3], distance;
    // The bits of what is added to a position that moves on to the neighbour, then the neighbour.
    Int4 passage[PLANE_GROUP];
} Planes;

enum { SLOT_MASK = 7, WHOLE_WAY = 0x3f800000 }; // the bits of 1.0F

typedef enum { PLANAR, AXISYMMETRIC, SPACE_FOUR_FACES, SPACE_SIX_FACES } Layout;

INLINE int layout_faces(Layout layout) {
    return layout == SPACE_SIX_FACES ? MAX_FACES : PLANE_GROUP;
}

// Where a particle began the step: its global cell and its index there. Sorting by it gives the
// order that one rank would have found. The lowest bit is set if the particle is collisionless.
typedef uint64_t Origin;
enum { ORIGIN_INDEX_BITS = 26 };

INLINE Origin origin_of(GlobalIndex cell, uint32_t index, bool collisionless) {
    return ((Origin)cell << ORIGIN_INDEX_BITS | index) << 1 | collisionless;
}
INLINE GlobalIndex origin_cell(Origin origin) {
    return (GlobalIndex)(origin >> (ORIGIN_INDEX_BITS + 1));
}
INLINE uint32_t origin_index(Origin origin) {
    return (uint32_t)(origin >> 1) & ((1U << ORIGIN_INDEX_BITS) - 1);
}
INLINE bool is_collisionless(Origin origin) {
    return origin & 1;
}

typedef struct {
    Particle particle;
    Origin origin;
    LocalIndex cell;   // GONE once it has left the rank or the domain
    float lost_energy; // per unit mass, to the rounding of mirrored and turned velocities; booked
                       // all the same
} Arrival;

enum { GONE = -1 };

typedef struct {
    Arrival now;
    Float4 way; // what is left of the straight way, m, then of its time, s
    float
        dt; // to which way and mass are scaled; 0 marks a handed particle, with its slot as `hops`
    uint32_t hops;
    // Axisymmetric: the velocity is that at this radius, this long ago.
    float radius, elapsed;
} Flight;

typedef struct {
    Origin origin;
    uint32_t hop;
    LocalIndex face;
    Exchange given; // in mass units
} Impact;

// The particles that were handed over through one side of a cell: a range of Transit.handed.
typedef struct {
    uint32_t first, count;
} Consignment;

enum { FLIGHT_BATCH = 128 };

typedef struct {
    Layout
        layout; // the same on every rank, so that a cell takes the same code whatever its partition
    int plane_groups;                   // for each cell
    Planes *planes;                     // [total]
    uint8_t (*facing_slots)[MAX_FACES]; // [owned]: as MeshCell.neighbor_slots
    // Each cell's Simplices, for sampling: their cumulative fractions of the cell, and their
    // vertices.
    int max_simplices, max_vertices;
    float *cdf;
    Float4 *vertices;
    uint8_t bases[SHAPE_COUNT][MAX_SIMPLICES][3];

    ARRAY(Particle) handed;    // the mass of one that has collided is negative
    Consignment *consignments; // [owned], one for each face

    Flight batch[FLIGHT_BATCH]; // waiting to be tracked
    int batch_count;
    ARRAY(Arrival) arrivals;
    ARRAY(LocalIndex) destinations; // their cells again, so that sorting need not read the rest
    uint32_t *arrival_counts;       // [owned]
    ARRAY(Impact) impacts;
    Migration migration; // of flights, each followed by its scalars

    // The carried scalars, `side_quads` to each flight of the batch, arrival and handed particle.
    int side_quads;
    Float4 *batch_sides;
    ARRAY(Float4) arrival_sides, handed_sides;
    char *parcel; // room for one item of the migration

    // Scratch
    ARRAY(float) free_times, logarithms, warmths;
    ARRAY(uint32_t) departed;
    ARRAY(Particle) crossed;
    ARRAY(int32_t) crossed_slots;
    ARRAY(const Arrival *) sorted;
    size_t *arrival_ends; // [owned]: in `sorted`
} Transit;

void transit_create(Transit *transit, const Grid *grid, Halo *halo, int side_quads);
void transit_release(Transit *transit);

INLINE const Planes *planes_of(const Transit *transit, LocalIndex cell) {
    return transit->planes + (size_t)cell * (size_t)transit->plane_groups;
}

INLINE Consignment *consignments_of(const Transit *transit, LocalIndex cell) {
    return transit->consignments + (size_t)cell * (size_t)layout_faces(transit->layout);
}

INLINE Float4 *handed_side(const Transit *transit, size_t index) {
    return transit->handed_sides.items + index * (size_t)transit->side_quads;
}

INLINE Float4 *flight_side(const Transit *transit, const Flight *flight) {
    return transit->batch_sides + (flight - transit->batch) * transit->side_quads;
}

INLINE const Float4 *arrival_side(const Transit *transit, const Arrival *arrival) {
    return transit->arrival_sides.items + (arrival - transit->arrivals.items) * transit->side_quads;
}

// Sums of particles, in double precision: what one cell books out, another books in to the last
// digit.
typedef struct {
    Double4 first, second; // of m (u, v, w, e), and of m times their squares
    double mass, lost_energy;
} Tally;

INLINE void tally_add(Tally *tally, Particle particle, float lost_energy) {
    Double4 motion = __builtin_convertvector(particle.motion, Double4);
    double mass = particle.place[PARTICLE_MASS];
    tally->first += mass * motion;
    tally->second += mass * motion * motion;
    tally->mass += mass;
    tally->lost_energy += mass * lost_energy;
}

// In mass units.
INLINE Conserved tally_total(const Tally *t) {
    return (Conserved){t->mass,
                       {t->first[0], t->first[1], t->first[2]},
                       (t->second[0] + t->second[1] + t->second[2]) / 2 + t->first[3] +
                           t->lost_energy};
}

// A straight flight in space, seen in the meridian plane that turns with the particle.
typedef struct {
    float rise;              // of the radius
    float radial, azimuthal; // the velocity afterwards
} Turn;

INLINE Turn turn(float radius, float radial, float azimuthal, float time) {
    float out = radial * time, around = azimuthal * time, across = radius + out;
    float after = sqrtf(across * across + around * around) + 1e-30F, cosine = across / after,
          sine = around / after;
    return (Turn){(out * (radius + across) + around * around) / (after + fabsf(radius)),
                  cosine * radial + sine * azimuthal, cosine * azimuthal - sine * radial};
}
