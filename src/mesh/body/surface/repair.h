// The work of surface_mend().
#pragma once

#include "mesh/body/mend.h"

bool repair_surface(Body *body, MirrorAxis mirror, Mending *mending, Error *error);
