// The keys of a sweep and their values, from the words after --over.
#pragma once

#include "app/arguments.h"

enum { MOST_POINTS = 2000 };

typedef struct {
    char *text;    // YAML; a number in its shortest spelling
    double number; // or NaN
    int place;     // among the key's values: by size if all are numbers, and otherwise as given
} SweptValue;

typedef struct {
    char *path;
    ARRAY(SweptValue) values; // as given
    bool numeric;
} SweptKey;

typedef ARRAY(SweptKey) SweptKeys;

// Release the keys whether or not this succeeds.
bool swept_keys_parse(const Arguments *arguments, SweptKeys *keys, Error *error);
void swept_keys_release(SweptKeys *keys);

bool swept_key_is_in(const SweptKey *key, const char *section);

// The fewest digits that read back as the same number. The result belongs to the caller.
char *number_text(double number);
