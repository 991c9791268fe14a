#include "app/sweep/identity.h"

#include "base/files.h"
#include "base/hash.h"
#include "base/text.h"
#include "case/json.h"

#include <inttypes.h>

enum { DEEPEST_INCLUDE = 4 };

uint64_t text_hash(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = hash_bytes(hash, &(uint32_t){(unsigned char)*text}, sizeof(uint32_t));
    return hash;
}

static uint64_t hash_file(uint64_t hash, const char *path, int depth);

// Gmsh's Include and Merge name their files in quotes.
static uint64_t hash_quoted_files(uint64_t hash, const char *path, int depth) {
    char *text = file_text(path), *folder = path_folder(path);
    for (char *from = text, *to; from && (from = strchr(from, '"')) && (to = strchr(from + 1, '"'));
         from = to + 1) {
        *to = '\0';
        char *named = path_resolve(folder, from + 1);
        hash = path_is_file(named) ? hash_file(hash, named, depth + 1) : hash;
        free(named);
    }
    free(folder);
    free(text);
    return hash;
}

static uint64_t hash_file(uint64_t hash, const char *path, int depth) {
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return hash;
    for (size_t got = BUFSIZ; got == BUFSIZ;) {
        char block[BUFSIZ] = {0};
        got = fread(block, 1, sizeof block, stream);
        hash = hash_bytes(hash + got, block, sizeof block);
    }
    fclose(stream);
    return text_ends_with(path, ".geo") && depth < DEEPEST_INCLUDE
               ? hash_quoted_files(hash, path, depth)
               : hash;
}

static json_t *digest(const char *path, json_t *digests) {
    char *key = text_format("%016" PRIx64, text_hash(0, path)); // a path need not be UTF-8
    if (!json_object_get(digests, key))
        json_object_set_new(digests, key, json_sprintf("file %016" PRIx64, hash_file(0, path, 0)));
    json_t *found = json_incref(json_object_get(digests, key));
    free(key);
    return found;
}

// Loading a case makes all its paths absolute.
static json_t *describe(const Entry *entry, json_t *digests) {
    if (entry->kind == ENTRY_SCALAR && entry->text[0] == '/' && path_is_file(entry->text))
        return digest(entry->text, digests);
    if (entry->kind != ENTRY_MAP)
        return entry_to_json(entry);
    json_t *map = json_object();
    for (size_t i = 0; i < entry->children.count; i++)
        json_object_set_new(map, entry->children.items[i]->key,
                            describe(entry->children.items[i], digests));
    return map;
}

json_t *identity_of(const Case *c, bool cold, json_t *digests) {
    json_t *identity = describe(c->document, digests);
    json_object_del(identity, "output");
    json_object_del(identity, "insitu");
    json_object_del(json_object_get(identity, "time"), "wall_limit");
    json_object_set_new(identity, "--cold", json_boolean(cold));
    json_object_set_new(identity, "--version", json_string(AUGKWP_VERSION));
    return identity;
}

// Looks at the keys of `a` alone.
static char *first_difference(const json_t *a, const json_t *b) {
    const char *key;
    json_t *own;
    json_object_foreach((json_t *)a, key, own) {
        const json_t *other = json_object_get(b, key);
        if (json_equal(own, other))
            continue;
        char *inner = json_is_object(own) && json_is_object(other) ? identity_difference(own, other)
                                                                   : NULL,
             *path = inner ? text_format("%s.%s", key, inner) : text_copy(key);
        free(inner);
        return path;
    }
    return NULL;
}

char *identity_difference(const json_t *a, const json_t *b) {
    char *path = first_difference(a, b);
    return path ? path : first_difference(b, a);
}
