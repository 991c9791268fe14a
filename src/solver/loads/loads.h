// The stage that follows a step: averages, loads and flows with their errors, and the stop rule.
#pragma once

#include "solver/loads/averages.h"
#include "solver/loads/stop_rule.h"
#include "solver/loads/totals.h"
#include "solver/loads/wall_loads.h"
