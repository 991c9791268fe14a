// The wave flux of a batch of faces, in a structure of arrays.
#pragma once

#include "base/columns.h"
#include "kinetic/wave.h"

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

// From the columns of FaceInput to those of Conserved: the flux per unit area and time. All lanes
// must be valid.
void wave_flux_columns(double internal_dof, Column *restrict faces, Column *restrict flux);

// The same for faces that are not in columns yet.
void wave_flux_batch(double internal_dof, const FaceInput faces[restrict LANES],
                     Conserved flux[restrict LANES]);
