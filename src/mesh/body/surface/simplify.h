// Thins out a surface of very many triangles.
#pragma once

#include "mesh/body/surface/triangle.h"

// Drops points that the surface stays within about `tolerance` without. Those of edges that have
// not just two facets stay, and the facets may face either way.
// It stays nearer if that already leaves no more than `enough` facets.
void simplify_surface(Body *body, double tolerance, size_t enough);
