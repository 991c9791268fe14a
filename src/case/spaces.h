// Text that was pasted from a web page or a word processor has spaces that YAML takes for letters.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The same YAML with a plain space for each such space, and without those of no width. Inside
// quotes, and between two words, they may be part of a name and stay. UTF-16 becomes UTF-8. The
// result belongs to the caller; `*size` becomes its size.
char *spaces_make_plain(const char *bytes, size_t *size);

// Whether UTF-8 text holds one. Null holds none.
bool spaces_has_odd(const char *text);
