// The work of surface_remesh().
#pragma once

#include "mesh/body/remesh.h"

// In place.
bool cover_surface(Body *body, MirrorAxis mirror, FacetSizes sizes, Error *error);
