#include "case/document.h"

#include "base/files.h"
#include "base/text.h"
#include "case/spaces.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>
#include <yaml.h>

// Far above real use. The count also bounds what aliases can expand to.
enum { MOST_BYTES = 1 << 22, MOST_DEPTH = 32, MOST_ENTRIES = 50000 };

typedef struct {
    const char *name;
    bool has_lines;
    yaml_document_t yaml;
    int entries;
    Error *error;
} Source;

static char *place_of(const Source *source, size_t line) {
    return source->has_lines ? text_format("%s:%zu", source->name, line + 1)
                             : text_copy(source->name);
}

static Entry *entry_create(EntryKind kind, char *place) {
    Entry *entry = NEW(Entry, 1);
    entry->kind = kind;
    entry->place = place;
    return entry;
}

static void adopt(Entry *parent, const char *key, Entry *child) {
    child->key = key ? text_copy(key) : NULL;
    child->parent = parent;
    PUSH(parent->children, child);
}

void document_release(Entry *entry) {
    if (!entry)
        return;
    for (size_t i = 0; i < entry->children.count; i++)
        document_release(entry->children.items[i]);
    free(entry->children.items);
    free(entry->key);
    free(entry->text);
    free(entry->place);
    free(entry);
}

static bool fill(Source *source, const yaml_node_t *node, Entry *entry, int depth);

// Moves to `map` the entries of `other` whose keys it lacks.
static bool merge_map(Entry *map, Entry *other, Error *error) {
    if (other->kind != ENTRY_MAP)
        return refuse_entry(other, error, "only keys and values can be merged, as in <<: *name");
    size_t kept = 0;
    for (size_t i = 0; i < other->children.count; i++) {
        Entry *child = other->children.items[i];
        if (entry_find(map, child->key)) {
            other->children.items[kept++] = child;
        } else {
            child->parent = map;
            PUSH(map->children, child);
        }
    }
    other->children.count = kept;
    return true;
}

// YAML's merge key holds a map, or a list of them in which the earlier ones win.
static bool merge(Entry *map, Error *error) {
    Entry *given = entry_find(map, "<<");
    bool merged = given->kind == ENTRY_LIST || merge_map(map, given, error);
    for (size_t i = 0; given->kind == ENTRY_LIST && i < given->children.count && merged; i++)
        merged = merge_map(map, given->children.items[i], error);
    entry_remove(map, "<<");
    return merged;
}

static bool fill_map(Source *source, const yaml_node_t *node, Entry *map, int depth) {
    bool merges = false;
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        const yaml_node_t *key = yaml_document_get_node(&source->yaml, pair->key);
        if (key->type != YAML_SCALAR_NODE)
            return refuse_entry(map, source->error,
                                "a key is not a plain name; check the brackets and colons");
        const char *name = (const char *)key->data.scalar.value;
        merges |= strcmp(name, "<<") == 0 && key->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
        const Entry *earlier = entry_find(map, name);
        Entry *child = entry_create(ENTRY_EMPTY, place_of(source, key->start_mark.line));
        adopt(map, name, child);
        if (earlier)
            return refuse_entry(child, source->error, "already given at %s; remove one of the two",
                                earlier->place);
        if (!fill(source, yaml_document_get_node(&source->yaml, pair->value), child, depth + 1))
            return false;
    }
    return !merges || merge(map, source->error);
}

static bool is_modest(const char *place, int depth, int entries, Error *error) {
    return (depth <= MOST_DEPTH && entries <= MOST_ENTRIES) ||
           refuse(error, "%s: nested over %d deep, or over %d values; is this a case file?", place,
                  MOST_DEPTH, MOST_ENTRIES);
}

static bool fill(Source *source, const yaml_node_t *node, Entry *entry, int depth) {
    if (!is_modest(entry->place, depth, ++source->entries, source->error))
        return false;
    if (node->type == YAML_MAPPING_NODE) {
        entry->kind = ENTRY_MAP;
        return fill_map(source, node, entry, depth);
    }
    if (node->type == YAML_SCALAR_NODE) {
        const char *text = (const char *)node->data.scalar.value;
        bool null = node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                    (!*text || strcasecmp(text, "null") == 0 || strcmp(text, "~") == 0);
        entry->kind = null ? ENTRY_EMPTY : ENTRY_SCALAR;
        entry->text = text_copy(text);
        return true;
    }
    entry->kind = ENTRY_LIST;
    for (const yaml_node_item_t *item = node->data.sequence.items.start;
         item < node->data.sequence.items.top; item++) {
        const yaml_node_t *value = yaml_document_get_node(&source->yaml, *item);
        Entry *child = entry_create(ENTRY_EMPTY, place_of(source, value->start_mark.line));
        adopt(entry, NULL, child);
        if (!fill(source, value, child, depth + 1))
            return false;
    }
    return true;
}

static void refuse_syntax(const Source *source, const yaml_parser_t *parser, const char *bytes,
                          size_t size) {
    size_t line = parser->problem_mark.line;
    const char *cure = "check the indentation, colons and brackets";
    if (parser->error == YAML_READER_ERROR) {
        cure = "save the file as UTF-8 text";
        for (size_t i = 0; i < parser->problem_offset && i < size; i++)
            line += bytes[i] == '\n';
    } else if (memchr(bytes, '\t', size)) {
        cure = "indent with spaces, not tabs, and check the colons and brackets";
    }
    char *place = place_of(source, line);
    error_record(source->error, STATUS_BAD_INPUT, "%s: not valid YAML: %s; %s", place,
                 parser->problem ? parser->problem : "unreadable", cure);
    free(place);
}

// True if nothing but an empty document follows the first one.
static bool is_last_document(Source *source, yaml_parser_t *parser, const char *bytes,
                             size_t size) {
    if (!yaml_parser_load(parser, &source->yaml)) {
        refuse_syntax(source, parser, bytes, size);
        return false;
    }
    const yaml_node_t *root = yaml_document_get_root_node(&source->yaml);
    bool last =
        !root || (root->type == YAML_SCALAR_NODE && root->data.scalar.length == 0) ||
        refuse(source->error, "%s:%zu: a second YAML document begins here; remove the '---' line",
               source->name, source->yaml.start_mark.line + 1);
    yaml_document_delete(&source->yaml);
    return last;
}

// libyaml's time grows with the square of the depth, so the limits are tried before it loads all.
static bool is_quick_to_load(const Source *source, const char *bytes, size_t size) {
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)bytes, size);
    int depth = 0, events = 0;
    yaml_event_t event;
    bool quick = true;
    while (quick && yaml_parser_parse(&parser, &event) && event.type != YAML_NO_EVENT) {
        depth +=
            (event.type == YAML_SEQUENCE_START_EVENT || event.type == YAML_MAPPING_START_EVENT) -
            (event.type == YAML_SEQUENCE_END_EVENT || event.type == YAML_MAPPING_END_EVENT);
        char *place = place_of(source, event.start_mark.line);
        quick = is_modest(place, depth, ++events / 3, source->error); // a key, a start and an end
        free(place);
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return quick;
}

static Entry *parse_plain(Source source, const char *bytes, size_t size) {
    if (!is_quick_to_load(&source, bytes, size))
        return NULL;
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)bytes, size);
    Entry *root = entry_create(ENTRY_EMPTY, place_of(&source, 0));
    bool parsed = yaml_parser_load(&parser, &source.yaml);
    if (parsed) {
        const yaml_node_t *node = yaml_document_get_root_node(&source.yaml);
        parsed = !node || fill(&source, node, root, 0);
        yaml_document_delete(&source.yaml);
        parsed = parsed && is_last_document(&source, &parser, bytes, size);
    } else {
        refuse_syntax(&source, &parser, bytes, size);
    }
    yaml_parser_delete(&parser);
    if (parsed)
        return root;
    document_release(root);
    return NULL;
}

static Entry *parse(Source source, const char *bytes, size_t size) {
    char *plain = spaces_make_plain(bytes, &size);
    Entry *root = parse_plain(source, plain, size);
    free(plain);
    return root;
}

Entry *document_parse(const char *name, const char *bytes, size_t size, Error *error) {
    return parse((Source){.name = name, .has_lines = true, .error = error}, bytes, size);
}

Entry *document_read(const char *path, Error *error) {
    size_t size;
    char *bytes = file_read(path, MOST_BYTES, &size);
    if (!bytes && errno == EFBIG)
        error_record(error, STATUS_BAD_INPUT, "%s: over %d MiB; is this a case file?", path,
                     MOST_BYTES >> 20);
    else if (!bytes)
        error_record(error, STATUS_BAD_INPUT, "%s: cannot read it (%s); check the path", path,
                     strerror(errno));
    Entry *root = bytes ? document_parse(path, bytes, size, error) : NULL;
    free(bytes);
    return root;
}

Entry *entry_find(const Entry *map, const char *key) {
    for (size_t i = 0; map && map->kind == ENTRY_MAP && i < map->children.count; i++)
        if (strcmp(map->children.items[i]->key, key) == 0)
            return map->children.items[i];
    return NULL;
}

void entry_remove(Entry *map, const char *key) {
    Entry *gone = entry_find(map, key);
    size_t kept = 0;
    for (size_t i = 0; i < map->children.count; i++)
        if (map->children.items[i] != gone)
            map->children.items[kept++] = map->children.items[i];
    map->children.count = kept;
    document_release(gone);
}

// Puts `value` in the place of the map's old value, if it has one.
static Entry *replace(Entry *map, const char *key, Entry *value) {
    Entry *old = entry_find(map, key);
    adopt(map, key, value);
    for (size_t i = 0; old && i < map->children.count; i++)
        if (map->children.items[i] == old)
            map->children.items[i] = map->children.items[--map->children.count];
    document_release(old);
    return value;
}

Entry *entry_put(Entry *map, const char *key, const char *text) {
    Error unused;
    return replace(map, key,
                   parse((Source){.name = map->place, .error = &unused}, text, strlen(text)));
}

bool document_set(Entry *root, const char *assignment, Error *error) {
    const char *equals = strchr(assignment, '=');
    if (!equals || equals == assignment)
        return refuse(error, "--set %s: expected key.path=value, as in --set time.steps=1000",
                      assignment);
    char *place = text_format("--set %s", assignment),
         *path = text_format("%.*s", (int)(equals - assignment), assignment);
    Entry *value = parse((Source){.name = place, .error = error}, equals + 1, strlen(equals + 1));
    if (value) {
        Entry *map = root;
        char *key = path;
        for (char *dot = strchr(key, '.'); dot; key = dot + 1, dot = strchr(key, '.')) {
            *dot = '\0';
            Entry *inner = entry_find(map, key);
            // To remove a key from a section that is not there must not make the section.
            if (value->kind == ENTRY_EMPTY && (!inner || inner->kind == ENTRY_EMPTY))
                break;
            map = inner && inner->kind == ENTRY_MAP
                      ? inner
                      : replace(map, key, entry_create(ENTRY_MAP, text_copy(place)));
        }
        replace(map, key, value);
    }
    free(path);
    free(place);
    return value != NULL;
}

char *entry_path(const Entry *entry) {
    if (!entry->parent)
        return text_copy("");
    char *above = entry_path(entry->parent);
    char *path =
        entry->key ? text_format("%s%s%s", above, *above ? "." : "", entry->key) : text_copy(above);
    free(above);
    return path;
}

void entry_complain(const Entry *entry, Error *error, const char *format, ...) {
    char cause[sizeof error->message], *path = entry_path(entry);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_record(error, STATUS_BAD_INPUT, "%s: %s%s%s%s", entry->place, path, *path ? ": " : "",
                 cause,
                 spaces_has_odd(entry->key) || spaces_has_odd(entry->text)
                     ? " (it holds a no-break or other special space; type it again)"
                     : "");
    free(path);
}

static int add_scalar(yaml_document_t *yaml, const char *text) {
    return yaml_document_add_scalar(yaml, NULL, (const yaml_char_t *)text, -1,
                                    YAML_ANY_SCALAR_STYLE);
}

static int add_entry(yaml_document_t *yaml, const Entry *entry) {
    if (entry->kind == ENTRY_SCALAR)
        return add_scalar(yaml, entry->text);
    int node = entry->kind == ENTRY_LIST
                   ? yaml_document_add_sequence(yaml, NULL, YAML_FLOW_SEQUENCE_STYLE)
                   : yaml_document_add_mapping(yaml, NULL, YAML_BLOCK_MAPPING_STYLE);
    for (size_t i = 0; i < entry->children.count; i++) {
        const Entry *child = entry->children.items[i];
        int value = add_entry(yaml, child);
        if (child->key)
            yaml_document_append_mapping_pair(yaml, node, add_scalar(yaml, child->key), value);
        else
            yaml_document_append_sequence_item(yaml, node, value);
    }
    return node;
}

bool document_write(const Entry *root, FILE *stream) {
    yaml_document_t yaml;
    yaml_emitter_t emitter;
    yaml_document_initialize(&yaml, NULL, NULL, NULL, 1, 1);
    add_entry(&yaml, root);
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output_file(&emitter, stream);
    yaml_emitter_set_unicode(&emitter, 1);
    yaml_emitter_set_width(&emitter, -1);
    bool written = yaml_emitter_dump(&emitter, &yaml) && yaml_emitter_close(&emitter);
    yaml_emitter_delete(&emitter);
    return written;
}
