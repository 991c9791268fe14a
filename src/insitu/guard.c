#include "insitu/guard.h"

#include "base/memory.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

// ParaView and Python take over the first four when they start. The last three are crashes.
static const int signals[] = {SIGINT, SIGTERM, SIGFPE, SIGUSR1, SIGABRT, SIGSEGV, SIGBUS};
enum { FIRST_CRASH = 4 };

// A handler has nowhere else to look.
static _Thread_local sigjmp_buf *way_out;

static void escape(int number) {
    if (way_out)
        siglongjmp(*way_out, 1);
    signal(number, SIG_DFL); // another thread's crash
    raise(number);
}

// The destructors of a library that has crashed would crash again.
static void leave_at_once(int status, void *unused) {
    (void)unused;
    fflush(NULL);
    _exit(status);
}

bool run_guarded(void (*deed)(void *), void *context) {
    struct sigaction ours[LENGTH(signals)], catcher = {.sa_handler = escape};
    for (size_t i = 0; i < LENGTH(signals); i++)
        sigaction(signals[i], i >= FIRST_CRASH ? &catcher : NULL, &ours[i]);
    sigjmp_buf here;
    volatile bool survived = false;
    if (sigsetjmp(here, 1) == 0) {
        way_out = &here;
        deed(context);
        survived = true;
    }
    way_out = NULL;
    for (size_t i = 0; i < LENGTH(signals); i++)
        sigaction(signals[i], &ours[i], NULL);
    if (!survived)
        on_exit(leave_at_once, NULL);
    return survived;
}
