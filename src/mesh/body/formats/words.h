// Reads a body's text a line at a time, without copying it.
#pragma once

#include "mesh/import/scanner.h"

typedef struct {
    const char *start;
    int length; // 0 at the end of a line
} Word;

// For a format with "%.*s".
#define SHOWN(word) ((word).length < 40 ? (word).length : 40), (word).start

// The next word on this line. A '#' at the start of a word begins a comment.
Word scan_word(Scanner *in);

// The first word of the next line that has one; empty at the end of the file, or after a failure.
Word scan_first_word(Scanner *in);

// Moves to the end of this line.
void skip_line(Scanner *in);

bool word_is(Word word, const char *lower_case); // in any letter case

// True if all of the word is a number, which need not be finite. Fortran's 1.0D+00 is one, and so
// is 0,5.
bool word_to_number(Word word, double *number);

// Both refuse the file if the word is anything else.
double word_number(Scanner *in, Word word);
int64_t word_integer(Scanner *in, Word word);
