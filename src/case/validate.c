// Holds a case's entries to the table of keys.
#include "base/text.h"
#include "case/keys.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool validate(Entry *entry, const Key *key, bool formulas, Error *error);

static void respell(Entry *entry, char *text) {
    free(entry->text);
    entry->text = text;
}

static size_t word_count(const char *const *words) {
    size_t count = 0;
    while (words && words[count])
        count++;
    return count;
}

static bool take_word(Entry *entry, const char *const *words) {
    for (size_t i = 0; words && words[i] && entry->kind == ENTRY_SCALAR; i++) {
        if (strcasecmp(entry->text, words[i]) == 0) {
            respell(entry, text_copy(words[i]));
            return true;
        }
    }
    return false;
}

bool refuse_word(const Entry *entry, const char *cause, const char *word, const char *const *words,
                 size_t count, Error *error) {
    const char *nearest = text_nearest(word, words, count);
    if (nearest)
        return refuse_entry(entry, error, "%s; did you mean '%s'?", cause, nearest);
    char *list = NULL;
    for (size_t i = 0; i < count; i++)
        text_list_append(&list, words[i]);
    entry_complain(entry, error, "%s; use one of: %s", cause, list);
    free(list);
    return false;
}

// Fortran's 1.0D-5 becomes 1.0e-5, and 1e-5 becomes 1.0e-5, which YAML 1.1 readers need.
static bool take_number(Entry *entry, double *number) {
    char *text = text_copy(entry->text), *exponent = strpbrk(text, "dDeE");
    if (exponent)
        *exponent = 'e';
    bool is_number = !strpbrk(text, "xX") && text_to_number(text, number);
    if (is_number && exponent) {
        *exponent++ = '\0';
        respell(entry, text_format("%s%se%s%s", text, strchr(text, '.') ? "" : ".0",
                                   *exponent == '-' || *exponent == '+' ? "" : "+", exponent));
    }
    free(text);
    return is_number;
}

static bool validate_number(Entry *entry, const Key *key, bool formulas, Error *error) {
    double number;
    if (entry->kind != ENTRY_SCALAR)
        return refuse_entry(entry, error, "expected one number");
    if (!take_number(entry, &number)) {
        const char *meant = text_nearest(entry->text, key->words, word_count(key->words));
        if (meant)
            return refuse_entry(entry, error, "'%s' is not known; did you mean '%s'?", entry->text,
                                meant);
        bool has_comma = strchr(entry->text, ',');
        return formulas ||
               refuse_entry(entry, error, "'%s' is not a finite number; %s%s", entry->text,
                            has_comma    ? "write a decimal point, not a comma"
                            : key->words ? "give a number, or "
                                         : "give a plain number in SI units",
                            key->words && !has_comma ? key->words[0] : "");
    }
    if (key->kind == KEY_WHOLE && number != floor(number))
        return refuse_entry(entry, error, "%s is not a whole number; round it", entry->text);
    if (number < key->least || (key->above_least && number == key->least))
        return refuse_entry(entry, error, "%s is too small; it must be %s %g", entry->text,
                            key->above_least ? "above" : "at least",
                            key->above_least && number <= 0 ? 0 : key->least);
    if (number > key->most)
        return refuse_entry(entry, error, "%s is too large; it must be at most %g", entry->text,
                            key->most);
    if (key->kind == KEY_WHOLE)
        respell(entry, text_format("%.0f", number));
    return true;
}

static bool validate_flag(Entry *entry, Error *error) {
    static const char *const yes[] = {"true", "yes", "on", NULL}, *const no[] = {"false", "no",
                                                                                 "off", NULL};
    bool on = take_word(entry, yes);
    if (!on && !take_word(entry, no))
        return refuse_entry(entry, error, "expected true or false");
    respell(entry, text_copy(on ? "true" : "false"));
    return true;
}

static bool validate_list(Entry *entry, const Key *key, bool formulas, Error *error) {
    size_t count = entry->children.count;
    if (key->kind == KEY_VECTOR && (entry->kind != ENTRY_LIST || count < 2 || count > 3))
        return refuse_entry(entry, error, "expected two or three numbers, as in [1.5, 0, 0]");
    if (key->kind == KEY_NUMBERS && (entry->kind != ENTRY_LIST || count != key->count))
        return refuse_entry(entry, error, "expected %zu numbers in square brackets", key->count);
    if (entry->kind != ENTRY_LIST)
        return refuse_entry(entry, error, "expected a list; put it in square brackets");
    Key item = *key;
    item.kind = key->kind == KEY_TEXT_LIST ? KEY_TEXT : KEY_NUMBER;
    for (size_t i = 0; i < count; i++)
        if (!validate(entry->children.items[i], &item, formulas, error))
            return false;
    return true;
}

static const Key *find_key(const Entry *entry, const Key *keys, Error *error) {
    const char *names[32];
    size_t count = 0;
    for (; keys[count].name; count++)
        if (strcasecmp(names[count] = keys[count].name, entry->key) == 0)
            return &keys[count];
    // {a: 0,5} is read as a: 0 and a key 5.
    if (entry->kind == ENTRY_EMPTY && entry->key[0] >= '0' && entry->key[0] <= '9')
        entry_complain(entry->parent, error,
                       "',%s' looks like a decimal comma; write a decimal point", entry->key);
    else
        refuse_word(entry,
                    strchr(entry->key, ':') ? "unknown key (a colon needs a space after it)"
                                            : "unknown key",
                    entry->key, names, count, error);
    return NULL;
}

static bool validate_given(Entry *section, const Key *keys, bool formulas, Error *error) {
    // Keys first: a stray one may be what is missing from the value before it.
    for (size_t i = 0; i < section->children.count; i++)
        if (!find_key(section->children.items[i], keys, error))
            return false;
    for (size_t i = 0; i < section->children.count; i++) {
        Entry *child = section->children.items[i];
        const Key *key = find_key(child, keys, error);
        const Entry *twin = entry_find(section, key->name);
        if (twin && twin != child)
            return refuse_entry(child, error, "also given at %s; remove one of the two",
                                twin->place);
        memcpy(child->key, key->name, strlen(key->name)); // in the standard letter case
        if (child->kind != ENTRY_EMPTY && !validate(child, key, formulas, error))
            return false;
    }
    return true;
}

static bool validate_section(Entry *section, const Key *keys, bool formulas, Error *error) {
    if (!validate_given(section, keys, formulas, error))
        return false;
    for (const Key *key = keys; key->name; key++) {
        const Entry *child = entry_find(section, key->name);
        if (child && child->kind != ENTRY_EMPTY)
            continue;
        entry_remove(section, key->name);
        if (key->required)
            return refuse_entry(section, error, "'%s' is missing; add it", key->name);
        if (key->fallback &&
            !validate(entry_put(section, key->name, key->fallback), key, formulas, error))
            return false;
    }
    return true;
}

// A name with nothing after it stays, to be refused: it may be the 5 of {a: 0,5}.
static void drop_null_entries(Entry *map) {
    for (size_t i = map->children.count; i-- > 0;) {
        const Entry *child = map->children.items[i];
        if (child->kind == ENTRY_EMPTY && (!child->text || *child->text))
            entry_remove(map, child->key);
    }
}

static bool validate(Entry *entry, const Key *key, bool formulas, Error *error) {
    formulas |= key->takes_formulas;
    if (take_word(entry, key->words) || (key->takes_checkpoint && entry->kind == ENTRY_SCALAR &&
                                         text_ends_with(entry->text, ".h5")))
        return true;
    switch (key->kind) {
    case KEY_NUMBER:
    case KEY_WHOLE:
        return validate_number(entry, key, formulas, error);
    case KEY_FLAG:
        return validate_flag(entry, error);
    case KEY_TEXT:
        return entry->kind == ENTRY_SCALAR || refuse_entry(entry, error, "expected one name");
    case KEY_CHOICE: {
        const char *word = entry->kind == ENTRY_SCALAR ? entry->text : "";
        char *cause = text_format("'%s' is not known", word);
        refuse_word(entry, cause, word, key->words, word_count(key->words), error);
        free(cause);
        return false;
    }
    case KEY_VECTOR:
    case KEY_NUMBERS:
    case KEY_TEXT_LIST:
        return validate_list(entry, key, formulas, error);
    case KEY_SECTION:
    case KEY_NAMED:
        break;
    }
    if (key->takes_one && entry->kind == ENTRY_SCALAR)
        return validate(entry, key->keys, formulas, error);
    if (entry->kind != ENTRY_MAP)
        return refuse_entry(entry, error, "expected keys and values, as in {%s: ...}%s%s",
                            key->keys[0].name, key->words ? ", or " : "",
                            key->takes_checkpoint ? "freestream, empty, or a checkpoint's .h5 file"
                            : key->words          ? key->words[0]
                                                  : "");
    if (key->kind == KEY_SECTION)
        return validate_section(entry, key->keys, formulas, error);
    drop_null_entries(entry);
    for (size_t i = 0; i < entry->children.count; i++)
        if (!validate(entry->children.items[i], key->keys, formulas, error))
            return false;
    return true;
}

bool keys_validate(Entry *root, const Key *keys, Error *error) {
    return validate(root, keys, false, error);
}

double entry_number(const Entry *entry) {
    return entry ? strtod(entry->text, NULL) : 0;
}

bool entry_is(const Entry *entry, const char *word) {
    return entry && entry->kind == ENTRY_SCALAR && strcmp(entry->text, word) == 0;
}

int entry_choice(const Entry *entry, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (entry_is(entry, words[i]))
            return i;
    return 0;
}
