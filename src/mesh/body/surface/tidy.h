// Removes the slivers and low steps that cutting leaves, which would pass for sharp edges.
#pragma once

#include "mesh/body/surface/triangle.h"

// Those lower than `height`, of a hull or its half. Returns how many.
size_t tidy_slivers(Body *body, MirrorAxis mirror, double height);
