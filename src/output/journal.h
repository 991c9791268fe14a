// A CSV file whose rows start with the step, and which a restarted run takes up where its
// checkpoint was. Local: rank 0 keeps the journals, and on other ranks they are all zeros.
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    char *path;
    size_t columns; // in the file's header, which an earlier release may have written
} Journal;

// Keeps the rows up to `step`. Takes ownership of `path`; close the journal even if this fails.
bool journal_open(Journal *journal, char *path, const char *header, int64_t step, Error *error);
bool journal_flush(Journal *journal, Error *error);
void journal_close(Journal *journal);

// Adds rows to a journal that is not open. Takes ownership of `path`.
bool journal_append(char *path, const char *rows, Error *error);

// Each with a comma before it.
void put_numbers(FILE *stream, const double *numbers, size_t count, int digits);
