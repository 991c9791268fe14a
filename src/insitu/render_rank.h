#pragma once

#include "insitu/crew.h"

// All that a render rank does. It answers each parcel with a report to the first solver rank: an
// empty text, or what went wrong. Returns when the solvers have no more.
void render_rank_serve(const Crew *crew, const Case *c);
