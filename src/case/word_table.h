// A text file as lines of words, without its comments and blank lines.
#pragma once

#include "base/error.h"
#include "base/memory.h"

typedef struct {
    char *place; // "file:line"
    char *text;  // as written
    ARRAY(char *) words;
} WordLine;

typedef ARRAY(WordLine) WordTable;

// The table must be released even after a failure.
bool word_table_read(const char *path, WordTable *table, Error *error);
void word_table_release(WordTable *table);

// A column of numbers.
typedef struct {
    const char *meaning;
    double least, most;
} WordColumn;

// Reads `count` numbers, from the word `first` on.
bool word_line_numbers(const WordLine *line, size_t first, const WordColumn *columns, size_t count,
                       double *numbers, Error *error);
