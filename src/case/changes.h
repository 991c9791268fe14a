// How a case differs from the one that wrote a checkpoint.
#pragma once

#include "case/keys.h"

typedef struct {
    RestartRule rule;
    const Entry *entry; // in the new case: the key, or the section that has lost it
    char *text;         // as in "freestream.mach from 5 to 10"
} KeyChange;

typedef ARRAY(KeyChange) KeyChanges;

// Both documents are validated and have their defaults. Numbers are compared by value.
KeyChanges changes_find(const Entry *before, const Entry *now);
void changes_release(KeyChanges *changes);
