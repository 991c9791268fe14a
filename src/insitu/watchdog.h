// A script that raises on one rank can leave the others waiting inside ParaView for ever. Each rank
// therefore has a thread that can still save the solution and end the job. All functions are
// collective.
#pragma once

#include "parallel/team.h"

#include <pthread.h>
#include <stdatomic.h>

// Called on all ranks, while the solver stands still. Returns whether the solution was saved.
typedef bool Rescue(void *context);

typedef struct {
    Team team;
    Rescue *rescue;
    void *context;
    bool has_thread;
    pthread_t thread;
    atomic_bool ending;
} Watchdog;

// The watchdog must not move until it is stopped.
void watchdog_start(Watchdog *watchdog, Team team, Rescue *rescue, void *context);
void watchdog_stop(Watchdog *watchdog);

// Ends a call of the scripts; `trouble` is null where they succeeded. Returns whether they did on
// all ranks, and otherwise prints one rank's trouble. Does not return if ranks are stuck.
bool watchdog_agree(Watchdog *watchdog, const char *trouble);
