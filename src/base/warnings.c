#include "base/warnings.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

void warnings_add(Warnings *warnings, const char *code, const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    PUSH(*warnings, (Warning){code, text_copy(message)});
}

void warnings_append(Warnings *warnings, const Warnings *more) {
    for (size_t i = 0; i < more->count; i++)
        PUSH(*warnings, (Warning){more->items[i].code, text_copy(more->items[i].message)});
}

void warnings_print(const Warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++)
        printf("warning (%s): %s\n", warnings->items[i].code, warnings->items[i].message);
}

void warnings_release(Warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++)
        free(warnings->items[i].message);
    free(warnings->items);
    *warnings = (Warnings){0};
}
