// Base64, as in RFC 4648.
#pragma once

#include <stdio.h>

// Writes the bytes on one line, padded at the end.
void base64_write(FILE *stream, const void *bytes, size_t size);
