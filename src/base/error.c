#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_record(Error *error, Status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

bool error_advise(Error *error, const char *cure) {
    size_t length = strlen(error->message);
    snprintf(error->message + length, sizeof error->message - length, "; %s", cure);
    return false;
}
