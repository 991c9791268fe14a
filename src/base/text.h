// Strings. Results that are not const belong to the caller.
#pragma once

#include <stdbool.h>
#include <stddef.h>

char *text_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *text_copy(const char *text) __attribute__((returns_nonnull));

// Appends `item` to the comma-separated list in `*list`, which starts as null.
void text_list_append(char **list, const char *item);

bool text_ends_with(const char *text, const char *ending); // in any letter case

// True if all of `text` is one finite number.
bool text_to_number(const char *text, double *number);

// The candidate that `word` is most likely a misspelling of, or null.
const char *text_nearest(const char *word, const char *const *candidates, size_t count);

// `name` with everything but letters, digits, non-ASCII text and " -_" replaced by '_': safe as a
// file name and as a CSV heading.
char *text_plain_name(const char *name);
