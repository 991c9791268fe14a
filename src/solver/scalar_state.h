// The carried scalars of the cells. A row has a column for each, and is padded with zeros to whole
// quads, which the stages take at once.
#pragma once

#include "base/quad_math.h"
#include "gas/mixture.h"
#include "kinetic/gas.h"

#include <stddef.h>

enum { MAX_SCALARS = 2 + MAX_SPECIES, MAX_QUADS = MAX_SCALARS / QUAD };

_Static_assert(MAX_SCALARS % QUAD == 0, "a row of MAX_SCALARS holds its padding");

// A real gas in one cell, as last reviewed.
typedef struct {
    Gas gas;                 // with the Prandtl number of translation alone
    double particle_prandtl; // that of Shakhov's term, which gives the species that conductivity
    Temperatures usual;
    double heating; // d log theta/dt by relaxation and reactions, in the last step
} CellGas;

// What a cell keeps of one scalar, besides its values.
typedef struct {
    Vec3 flow;           // its diffusive flux over the density
    Vec3 of_particles;   // what they carry of that, as measured
    double source;       // its rate of change by relaxation and reactions, in the last step
    double diffusion;    // rho D/mu
    double by_particles; // the part of that which particles give unaided
    double by_pressure, by_temperature; // grad Y/Y that drives a species as their grad log does
} ScalarMemory;

// A member of four ScalarMemory in a row.
#define MEMORY_QUAD(four, member)                                                                  \
    ((Double4){(four)[0].member, (four)[1].member, (four)[2].member, (four)[3].member})
#define MEMORY_VECTORS(four, member)                                                               \
    quad_of_vectors((four)[0].member, (four)[1].member, (four)[2].member, (four)[3].member)

// What a cell shows its neighbours of four scalars, as they fit their slopes. It and the next are
// in single precision, since the stages wait on memory.
typedef struct {
    Float4 usual;
    ShortQuadVec flow; // as remembered
} ScalarLevel;

// What it shows its faces.
typedef struct {
    ShortQuadVec slope;
    Float4 kept;                   // the part of that slope which the limiter leaves
    Float4 ahead;                  // its change until mid-step
    ShortQuadVec flux;             // the diffusive one, but for what its present slope drives
    Float4 diffusion;              // rho D, kg/(m s)
    Float4 lag;                    // the part of the flux that is left from earlier steps
    Float4 share;                  // the part that particles do not carry
    _Alignas(16) float conduction; // the cell's mu/Pr, times the wave's part of it
    float colliding;               // the part of its gas that does not leave it in free flight
} ScalarView;

// Without any scalars, the arrays are empty.
typedef struct {
    int width, quads;
    bool is_mixed;                    // the gas has several species
    int sides;                        // of a cell in `outflows`; 0 unless it is mixed
    Double4 is_fraction[MAX_QUADS];   // 1 in the columns of a mixture's species, and else 0
    Double4 gas_constants[MAX_QUADS]; // theirs, and else 0

    double *values;         // [total]: per unit mass of the whole gas
    double *usual;          // [owned]: their moving average, by mass
    double *sums;           // [owned]: of density times value, over the averaged steps
    double *drifts;         // [owned]: of their rates, since the last leap; null if there are none
    ScalarMemory *memories; // [owned]
    CellGas *gases;         // [owned], one to a row; only of a real gas
    double
        *usual_enthalpy; // [owned], likewise: the moving average of what `late_enthalpies` bring, W

    // Of one step
    double *of_wave;     // [total]: the values of the wave alone
    ScalarLevel *levels; // [total], `quads` to a row
    ScalarView *views;   // likewise
    double *entering;    // [boundaries]
    double *gains;       // [owned]: m (value - the cell's), of particles that entered less left; kg
    double *fluxes;      // [faces]: the wave's, per unit time
    Double4 *outflows;   // [total]: see outflows.h
    double *late_enthalpies; // [faces], one to a row: see outflows.h; W
    double *stored_fluxes;   // [boundary faces], one to a row: the energy in those and the late, W
} Scalars;

INLINE size_t scalar_stride(const Scalars *scalars) {
    return QUAD * (size_t)scalars->quads;
}
INLINE ScalarMemory *scalar_memories(const Scalars *scalars, ptrdiff_t cell) {
    return scalars->memories + cell * QUAD * scalars->quads;
}
INLINE const ScalarMemory *four_memories(const Scalars *scalars, ptrdiff_t cell, int quad) {
    return scalars->memories + (cell * scalars->quads + quad) * QUAD;
}
INLINE ScalarLevel *scalar_levels(const Scalars *scalars, ptrdiff_t cell) {
    return scalars->levels + cell * scalars->quads;
}
INLINE ScalarView *scalar_views(const Scalars *scalars, ptrdiff_t cell) {
    return scalars->views + cell * scalars->quads;
}
INLINE double *scalar_row(const Scalars *scalars, double *array, ptrdiff_t row) {
    return array + row * QUAD * scalars->quads;
}
INLINE Double4 *scalar_quads(const Scalars *scalars, double *array, ptrdiff_t row) {
    return (Double4 *)scalar_row(scalars, array, row);
}

// R of a mixture's row. Noise leaves fractions below 0, which count as 0 here.
INLINE double row_gas_constant(const Scalars *scalars, const Double4 *row, int quads) {
    Double4 amounts = {0}, masses = {0};
    for (int q = 0; q < quads; q++) {
        Double4 possible = quad_greater(row[q], quad_of(0));
        amounts += scalars->gas_constants[q] * possible;
        masses += scalars->is_fraction[q] * possible;
    }
    return lane_sum(amounts) / lane_sum(masses);
}
