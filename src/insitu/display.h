#pragma once

#include "parallel/team.h"

// Makes sure that DISPLAY names an X server that answers: without one, rendering would abort the
// job. Where there is none, one rank of each node starts Xvfb, which ends with that rank.
// Collective.
bool display_ensure(Team team, Error *error);
