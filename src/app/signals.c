#include "app/signals.h"

#include <signal.h>
#include <stddef.h>

// The program's one mutable global: a handler has nowhere else to write.
static volatile sig_atomic_t arrived;

static void note(int number) {
    arrived = number;
}

void signals_catch(void) {
    struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
}

bool signal_arrived(void) {
    return arrived != 0;
}
