// The wave flux of a batch of faces, in a structure of arrays.
#pragma once

#include "base/vector_math.h"
#include "kinetic/wave.h"

enum { FLUX_BATCH = 2 * LANES };

typedef struct {
    Primitive state; // reconstructed at the face
    WaveSide wave;
} FaceSide;

// One face. A boundary that wants only the outgoing half leaves `right.wave` zero.
typedef struct {
    FaceSide left, right;
    NonEquilibrium rate; // Dg0: sym(grad U) and grad theta at the face
    Vec3 normal;         // from left to right
    double least_z;      // see interface.h
} FaceInput;

// flux[i] is the flux through faces[i] per unit area and time. All FLUX_BATCH faces must be valid.
void wave_flux_batch(double internal_dof, const FaceInput faces[restrict FLUX_BATCH],
                     Conserved flux[restrict FLUX_BATCH]);
