// The stage that follows a step: averages, the loads on walls with their errors, and the stop rule.
#pragma once

#include "solver/loads/averages.h"
#include "solver/loads/stop_rule.h"
#include "solver/loads/wall_loads.h"
