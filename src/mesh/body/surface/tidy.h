// Removes the slivers and low steps that cutting leaves, which would pass for sharp edges.
#pragma once

#include "mesh/body/surface/triangle.h"

// Of a hull or its half: slivers lower than `height`, and then the walls of steps lower than
// `step`. The rim of a thin panel stays. Returns how many triangles that was.
size_t tidy_slivers(Body *body, MirrorAxis mirror, double height, double step);
