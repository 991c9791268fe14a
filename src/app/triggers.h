// Events that the case asks to act on. They are logged in FOLDER/events.csv.
#pragma once

#include "case/case.h"
#include "output/fields.h"
#include "output/journal.h"

typedef struct {
    const TriggerOptions *options;
    const Field *field; // that it watches, or null
    int real_field;     // else that of a real gas
    int64_t seen;       // the count of repairs or of excess switches at the last look
    int64_t next_step;  // at which it may fire again
} Trigger;

typedef struct {
    size_t count;
    Trigger *items;
    Journal journal;
} Triggers;

// Local. Release the triggers whether or not this succeeds.
bool triggers_create(Triggers *triggers, const Case *c, Error *error);
void triggers_release(Triggers *triggers);

// On rank 0.
bool triggers_open(Triggers *triggers, const Solver *solver, const char *folder, Error *error);

// What has happened so far will not fire them. Collective.
void triggers_arm(Triggers *triggers, const Solver *solver);

// Returns the reactions of those that fire, as the bits 1 << Reaction. Collective.
unsigned triggers_look(Triggers *triggers, const Solver *solver);
