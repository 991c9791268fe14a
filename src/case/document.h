// A YAML file as a tree that remembers where each value came from.
#pragma once

#include "base/error.h"
#include "base/memory.h"

#include <stdio.h>

typedef enum { ENTRY_EMPTY, ENTRY_SCALAR, ENTRY_LIST, ENTRY_MAP } EntryKind;

typedef struct Entry {
    EntryKind kind;
    char *key;   // in its map, or null
    char *text;  // of a scalar
    char *place; // "file:line", or the --set argument
    struct Entry *parent;
    ARRAY(struct Entry *) children;
} Entry;

// Both return null on failure. `name` is for messages.
Entry *document_parse(const char *name, const char *bytes, size_t size, Error *error);
Entry *document_read(const char *path, Error *error);

void document_release(Entry *entry);

// Applies "key.path=value", where the value is YAML.
bool document_set(Entry *root, const char *assignment, Error *error);

bool document_write(const Entry *root, FILE *stream);

// Null if `map` is null or lacks the key.
Entry *entry_find(const Entry *map, const char *key);

// Sets a key of a map to the YAML value `text`, which must parse.
Entry *entry_put(Entry *map, const char *key, const char *text);
void entry_remove(Entry *map, const char *key);

// As in "time.steps". The result belongs to the caller.
char *entry_path(const Entry *entry);

// Refuses the input with "place: key.path: cause".
void entry_complain(const Entry *entry, Error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define refuse_entry(entry, error, ...) (entry_complain(entry, error, __VA_ARGS__), false)
