// SIGTERM, SIGINT and SIGUSR1 ask the run to stop with a checkpoint.
#pragma once

#include <stdbool.h>

void signals_catch(void);
bool signal_arrived(void);
