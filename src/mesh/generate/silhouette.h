// The area of a body's shadow.
#pragma once

#include "mesh/body/body.h"

// Along a unit vector, to about a thousandth. That of an outline is a length, unless it is turned
// about the x axis; the direction must then be that axis.
double silhouette_area(const Body *body, bool axisymmetric, Vec3 direction);
