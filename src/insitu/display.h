#pragma once

#include "parallel/team.h"

// Makes DISPLAY name an X server that answers, and returns whether it does. Where there is none,
// one rank of each node starts Xvfb, which admits only this job and ends with that rank.
// Collective.
bool display_ensure(Team team);
