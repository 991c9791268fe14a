// Moves surfaces along their normals.
#pragma once

#include "mesh/body/surface/triangle.h"

// For each point, the step that moves its facets' planes by 1, as nearly as one can. The facets
// agree in orientation. Release with free().
Vec3 *offset_steps(const Body *body);

// Grows the solids of a hull, so that those that touch or nearly touch overlap. Where they share an
// edge or a point, each takes its own, which moves by `neck`.
void offset_solids(Body *hull, double by, double neck);
