// What the fuzzers share. They work in the current folder, which tests/fuzz/run prepares.
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline void require(bool holds) {
    if (!holds)
        abort();
}

static inline void write_input(const char *path, const void *bytes, size_t size) {
    FILE *stream = fopen(path, "wb");
    require(stream && fwrite(bytes, 1, size, stream) == size && fclose(stream) == 0);
}

// A reader either succeeds, or blames the input in words.
static inline void require_verdict(bool read, const Error *error) {
    require(read || (error->status == STATUS_BAD_INPUT && error->message[0]));
}
