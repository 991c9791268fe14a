// The constants of mending and remeshing an outline. Lengths are shares of the diagonal of its box.
#pragma once

#include <math.h>

#define DEGREE (M_PI / 180)

// Points this near are one: the rounding of single precision, or of six printed digits.
#define WELD_DISTANCE 1e-6

// Open ends this near to each other, or to the mirror plane, meet: the rounding of four digits.
#define END_DISTANCE 1e-4

// What a plate of no thickness is given. Its edge then adds a thousandth of the broadside drag.
#define PLATE_THICKNESS 1e-3

// A turn over this is a corner. A little over 30 degrees, so that rounding cannot decide for a
// circle of twelve points.
#define CORNER_TURN (30.5 * DEGREE)

// A smaller turn that the curve on its two sides does not explain is a corner too, down to this.
#define KINK_TURN (0.5 * DEGREE)

// A zigzag lower than this is taken for the rounding of the coordinates.
#define LARGEST_NOISE 2e-4
