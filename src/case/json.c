#include "case/json.h"

#include "base/text.h"
#include "case/keys.h"

#include <math.h>
#include <string.h>

static json_t *number_to_json(double number) {
    return number == floor(number) && fabs(number) <= 1e15 ? json_integer((json_int_t)number)
                                                           : json_real(number);
}

json_t *entry_to_json(const Entry *entry) {
    double number;
    if (entry->kind == ENTRY_EMPTY)
        return json_null();
    if (entry_is(entry, "true") || entry_is(entry, "false"))
        return json_boolean(entry_is(entry, "true"));
    if (entry->kind == ENTRY_SCALAR)
        return text_to_number(entry->text, &number) ? number_to_json(number)
                                                    : json_string(entry->text);
    json_t *json = entry->kind == ENTRY_LIST ? json_array() : json_object();
    for (size_t i = 0; i < entry->children.count; i++) {
        const Entry *child = entry->children.items[i];
        if (child->key)
            json_object_set_new(json, child->key, entry_to_json(child));
        else
            json_array_append_new(json, entry_to_json(child));
    }
    return json;
}

static json_t *schema_of(const Key *key, bool formulas);

static json_t *number_schema(const Key *key, bool formulas) {
    const char *type = key->kind == KEY_WHOLE ? "integer" : "number";
    return json_pack("{s:o, s:o, s:o}", "type",
                     formulas ? json_pack("[ss]", type, "string") : json_string(type),
                     key->above_least ? "exclusiveMinimum" : "minimum", number_to_json(key->least),
                     "maximum", number_to_json(key->most));
}

static json_t *section_schema(const Key *keys, bool formulas) {
    json_t *properties = json_object(), *required = json_array();
    for (const Key *key = keys; key->name; key++) {
        json_object_set_new(properties, key->name, schema_of(key, formulas));
        if (key->required)
            json_array_append_new(required, json_string(key->name));
    }
    return json_pack("{s:s, s:o, s:o, s:b}", "type", "object", "properties", properties, "required",
                     required, "additionalProperties", false);
}

static json_t *words_schema(const char *const *words) {
    json_t *list = json_array();
    for (; *words; words++) {
        json_array_append_new(list, json_string(*words));
        if (strcmp(*words, "off") == 0) // as YAML 1.1 readers take it
            json_array_append_new(list, json_false());
    }
    return json_pack("{s:o}", "enum", list);
}

static json_t *kind_schema(const Key *key, bool formulas) {
    switch (key->kind) {
    case KEY_NUMBER:
    case KEY_WHOLE:
        return number_schema(key, formulas);
    case KEY_FLAG:
        return json_pack("{s:s}", "type", "boolean");
    case KEY_TEXT: // a boundary may go by its number
        return json_pack("{s:[ss]}", "type", "string", "integer");
    case KEY_CHOICE:
        return words_schema(key->words);
    case KEY_VECTOR:
    case KEY_NUMBERS:
        return json_pack("{s:s, s:o, s:i, s:i}", "type", "array", "items",
                         number_schema(key, formulas), "minItems", key->count ? (int)key->count : 2,
                         "maxItems", key->count ? (int)key->count : 3);
    case KEY_TEXT_LIST:
        return json_pack("{s:s, s:{s:s}}", "type", "array", "items", "type", "string");
    case KEY_SECTION:
        return section_schema(key->keys, formulas);
    default:
        return json_pack("{s:s, s:o}", "type", "object", "additionalProperties",
                         schema_of(key->keys, formulas));
    }
}

static json_t *schema_of(const Key *key, bool formulas) {
    json_t *schema = kind_schema(key, formulas || key->takes_formulas);
    if (key->words && key->kind != KEY_CHOICE)
        schema = json_pack("{s:[oo]}", "anyOf", schema, words_schema(key->words));
    if (key->takes_one)
        schema = json_pack("{s:[oo]}", "anyOf", schema, schema_of(key->keys, formulas));
    if (key->takes_checkpoint)
        json_array_append_new(json_object_get(schema, "anyOf"),
                              json_pack("{s:s, s:s}", "type", "string", "pattern", "\\.h5$"));
    if (key->meaning)
        json_object_set_new(schema, "description", json_string(key->meaning));
    static const char *const rules[] = {NULL, "free", "averages", "transient", "refused"};
    if (key->restart != RESTART_AS_SECTION)
        json_object_set_new(schema, "x-restart", json_string(rules[key->restart]));
    if (key->fallback) {
        Error unused;
        Entry *fallback = document_parse(key->name, key->fallback, strlen(key->fallback), &unused);
        json_object_set_new(schema, "default", entry_to_json(fallback));
        document_release(fallback);
    }
    return schema;
}

void keys_write_schema(FILE *stream) {
    json_t *schema = schema_of(&case_keys, false);
    json_object_set_new(schema, "$schema", json_string("http://json-schema.org/draft-07/schema#"));
    json_dumpf(schema, stream, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    fputc('\n', stream);
    json_decref(schema);
}
