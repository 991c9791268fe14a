// Runs ParaView's code so that it neither keeps the solver's signals nor ends the job by a crash.
#pragma once

#include <stdbool.h>

// Returns false if `deed` crashed or aborted. What it was using must then never be touched again.
bool run_guarded(void (*deed)(void *), void *context);
