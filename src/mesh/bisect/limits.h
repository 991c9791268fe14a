// The constants of halving edges.
#pragma once

// The cosine of 30.5 degrees. Boundary faces that differ by more meet at a sharp edge, as the
// facets of a body do.
#define SMOOTH_COSINE 0.8616

// rad. Less than this between a face and the boundary's normal is the rounding of a flat boundary.
#define FLAT_ANGLE 1e-6

// The layers over a bowed edge follow it out to this many of its lengths. A bow is under a
// fourteenth of the length, so their thickness changes by under 2%.
#define CARRY_LENGTHS 4

// Bowing must leave each corner of a cell this share of the volume that it spans without.
#define LEAST_CORNER_SHARE 0.3

// A bow that folds a cell is halved, down to this share, and then given up.
#define LEAST_BOW_SHARE 0.2
