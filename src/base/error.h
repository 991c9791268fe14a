// Failures travel upward as values; only main() prints them and exits.
#pragma once

#include <stdbool.h>

// The values are the program's exit statuses.
typedef enum { STATUS_OK = 0, STATUS_FAILURE = 1, STATUS_BAD_INPUT = 2 } Status;

typedef struct {
    Status status;
    char message[2048];
} Error;

void error_record(Error *error, Status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Both evaluate to false, so that a function can `return fail(...)`.
#define fail(error, ...) (error_record(error, STATUS_FAILURE, __VA_ARGS__), false)
#define refuse(error, ...) (error_record(error, STATUS_BAD_INPUT, __VA_ARGS__), false)

// Adds a cure to a message that has none. Returns false.
bool error_advise(Error *error, const char *cure);
