#include "app/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

// `timeout` and launchers send a signal both to a process and to its group. That counts as one.
enum { ECHO_MILLISECONDS = 500 };

// A handler has nowhere else to write.
static volatile sig_atomic_t arrived;
static atomic_llong first_request; // ms, of the first SIGTERM or SIGINT; or 0

static void note(int number) {
    arrived = number;
    if (number == SIGUSR1)
        return;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    long long now = clock.tv_sec * 1000LL + clock.tv_nsec / 1000000;
    if (first_request == 0) {
        first_request = now;
    } else if (now - first_request > ECHO_MILLISECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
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
