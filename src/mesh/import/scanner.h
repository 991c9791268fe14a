// Reads numbers and lines from a mesh file in memory. The first failure is kept and makes every
// later read return zero, so that callers check once per loop.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name, *begin, *at, *end; // *end is zero
    bool binary;                         // how numbers are read from here on
    bool failed;
    Error *error;
} Scanner;

// Passes over a byte-order mark.
Scanner scanner_start(const char *name, const char *bytes, size_t size, Error *error);

// Refuses the file, naming the line that the scanner is on.
void scanner_refuse(Scanner *scanner, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// An integer, which takes `bytes` (4 or 8) if binary.
int64_t scan_integer(Scanner *scanner, int bytes);

// The same for a count of things, which the rest of the file must be able to hold.
size_t scan_count(Scanner *scanner, int bytes);

double scan_real(Scanner *scanner);

// The rest of the line without surrounding blanks, cut to fit. Moves to the next line.
void scan_line(Scanner *scanner, char *line, size_t size);

// Skips white space and tells whether anything is left.
bool scanner_has_more(Scanner *scanner);
