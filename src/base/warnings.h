// Reasons to doubt an answer. Each rank keeps the same list.
#pragma once

#include "base/memory.h"

typedef struct {
    const char *code; // a literal; docs/warnings.md lists them
    char *message;    // the fault, its place and its cure
} Warning;

typedef ARRAY(Warning) Warnings;

void warnings_add(Warnings *warnings, const char *code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void warnings_append(Warnings *warnings, const Warnings *more);

// To standard output, a line each.
void warnings_print(const Warnings *warnings);

void warnings_release(Warnings *warnings);
