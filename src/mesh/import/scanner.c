#include "mesh/import/scanner.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Scanner scanner_start(const char *name, const char *bytes, size_t size, Error *error) {
    size_t mark = strncmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return (Scanner){name, bytes, bytes + mark, bytes + size, .error = error};
}

void scanner_refuse(Scanner *scanner, const char *format, ...) {
    if (scanner->failed)
        return;
    scanner->failed = true;
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    size_t line = 1;
    for (const char *c = scanner->begin; c < scanner->at; c++)
        line += *c == '\n';
    if (scanner->binary)
        error_record(scanner->error, STATUS_BAD_INPUT, "%s: byte %td: %s", scanner->name,
                     scanner->at - scanner->begin, cause);
    else
        error_record(scanner->error, STATUS_BAD_INPUT, "%s:%zu: %s", scanner->name, line, cause);
}

bool scanner_has_more(Scanner *scanner) {
    while (scanner->at < scanner->end && isspace((unsigned char)*scanner->at))
        scanner->at++;
    return !scanner->failed && scanner->at < scanner->end;
}

static void refuse_truncated(Scanner *scanner) {
    scanner_refuse(scanner, "the file ends in the middle of a section; copy or export it again");
}

static void scan_bytes(Scanner *scanner, void *value, size_t size) {
    if ((size_t)(scanner->end - scanner->at) < size)
        refuse_truncated(scanner);
    if (scanner->failed)
        return;
    memcpy(value, scanner->at, size);
    scanner->at += size;
}

// Accepts a text number that ends at `end`.
static bool accept(Scanner *scanner, const char *end, const char *kind) {
    if (end == scanner->at || (end < scanner->end && !isspace((unsigned char)*end))) {
        int length = (int)strcspn(scanner->at, " \t\r\n");
        scanner_refuse(scanner, "expected %s, found '%.*s'; export the mesh again", kind,
                       length < 40 ? length : 40, scanner->at);
        return false;
    }
    scanner->at = end;
    return true;
}

static bool start_text(Scanner *scanner) {
    if (!scanner_has_more(scanner))
        refuse_truncated(scanner);
    return !scanner->failed;
}

int64_t scan_integer(Scanner *scanner, int bytes) {
    if (scanner->binary) {
        int64_t wide = 0;
        int32_t narrow = 0;
        scan_bytes(scanner, bytes == 8 ? (void *)&wide : (void *)&narrow, (size_t)bytes);
        return wide + narrow;
    }
    if (!start_text(scanner))
        return 0;
    char *end;
    int64_t value = strtoll(scanner->at, &end, 10);
    return accept(scanner, end, "a whole number") ? value : 0;
}

size_t scan_count(Scanner *scanner, int bytes) {
    int64_t count = scan_integer(scanner, bytes);
    if (count < 0 || count > scanner->end - scanner->at)
        scanner_refuse(
            scanner,
            "the file is too short for the %lld items that it announces; copy or export it again",
            (long long)count);
    return scanner->failed ? 0 : (size_t)count;
}

double scan_real(Scanner *scanner) {
    double value = 0;
    if (scanner->binary) {
        scan_bytes(scanner, &value, sizeof value);
    } else if (start_text(scanner)) {
        char *end;
        value = strtod(scanner->at, &end);
        accept(scanner, end, "a number");
    }
    if (!isfinite(value))
        scanner_refuse(scanner, "a coordinate is not finite; mesh the geometry again");
    return scanner->failed ? 0 : value;
}

void scan_line(Scanner *scanner, char *line, size_t size) {
    const char *first = scanner->at, *last = memchr(first, '\n', (size_t)(scanner->end - first));
    scanner->at = last ? last + 1 : scanner->end;
    last = scanner->at;
    while (first < last && isspace((unsigned char)*first))
        first++;
    while (last > first && isspace((unsigned char)last[-1]))
        last--;
    size_t length = (size_t)(last - first) < size ? (size_t)(last - first) : size - 1;
    memcpy(line, first, length);
    line[length] = '\0';
}
