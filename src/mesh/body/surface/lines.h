// Finds what remeshing must keep: sharp edges, creases, tips, and the borders of parts and on the
// mirror plane.
#pragma once

#include "mesh/body/surface/fabric.h"

// A mended body with its lines, patches and kinds of vertices. A sharp line shorter than `least`
// that ends in the open is taken for noise.
Fabric lined_fabric(const Body *body, double least);
