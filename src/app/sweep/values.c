#include "app/sweep/values.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

char *number_text(double number) {
    for (int digits = 15;; digits++) {
        char *text = text_format("%.*g", digits, number);
        if (digits == 17 || strtod(text, NULL) == number)
            return text;
        free(text);
    }
}

// Up to the first comma outside brackets and quotes.
static size_t item_length(const char *text) {
    size_t length = 0;
    int depth = 0;
    for (char quote = 0; text[length] && (text[length] != ',' || depth > 0 || quote); length++) {
        char c = text[length];
        if (quote && c == quote)
            quote = 0;
        else if (!quote && (c == '"' || c == '\''))
            quote = c;
        else if (!quote)
            depth += (strchr("[{(", c) != NULL) - (strchr("]})", c) != NULL);
    }
    return length;
}

static char *trimmed(const char *text, size_t length) {
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return text_format("%.*s", (int)length, text);
}

static void add_number(SweptKey *key, double number) {
    number += 0; // no negative zero
    PUSH(key->values, (SweptValue){number_text(number), number});
}

// How many numbers the text is, if it is nothing but numbers between colons. Keeps the first three.
static int read_range(const char *text, double numbers[3]) {
    for (int count = 0;; count++) {
        char *end;
        double number = strtod(text, &end);
        if (end == text || !isfinite(number) || (*end && *end != ':'))
            return 0;
        if (count < 3)
            numbers[count] = number;
        if (!*end)
            return count + 1;
        text = end + 1;
    }
}

static bool add_range(SweptKey *key, const char *item, const double range[3], Error *error) {
    double first = range[0], step = range[2], steps = floor((range[1] - first) / step + 1e-9);
    if (!(steps >= 0 && steps < MOST_POINTS))
        return refuse(error,
                      "--over %s=%s: a range is FIRST:LAST:STEP, with a step that leads to the "
                      "last value in under %d steps",
                      key->path, item, MOST_POINTS);
    for (int k = 0; k <= (int)steps; k++) {
        // Rounded, so that 0:1:0.1 has the 0.3 that a user would write.
        double sum = first + k * step;
        char *rounded = text_format("%.13g", fabs(sum) < 1e-9 * fabs(step) && k > 0 ? 0 : sum);
        add_number(key, strtod(rounded, NULL));
        free(rounded);
    }
    return true;
}

static bool add_item(SweptKey *key, const char *item, Error *error) {
    double number, range[3] = {0};
    int count = read_range(item, range);
    if (!*item)
        return refuse(error, "--over %s: a value is missing; list them as in 0,10,20", key->path);
    if (count > 1) {
        range[2] = count == 3 ? range[2] : NAN;
        return add_range(key, item, range, error);
    }
    if (text_to_number(item, &number))
        add_number(key, number);
    else
        PUSH(key->values, (SweptValue){text_copy(item), NAN});
    return true;
}

static bool place_values(SweptKey *key, Error *error) {
    SweptValue *values = key->values.items;
    key->numeric = true;
    for (size_t i = 0; i < key->values.count; i++)
        key->numeric &= !isnan(values[i].number);
    for (size_t i = 0; i < key->values.count; i++)
        for (size_t j = 0; j < i; j++) {
            if (strcmp(values[i].text, values[j].text) == 0)
                return refuse(error, "--over %s: the value %s comes twice; give it once", key->path,
                              values[i].text);
            values[key->numeric && values[j].number > values[i].number ? j : i].place++;
        }
    return true;
}

static bool lies_within(const char *path, const char *section) {
    size_t length = strlen(section);
    return strncmp(path, section, length) == 0 && strchr(".=", path[length]); // or it ends there
}

bool swept_key_is_in(const SweptKey *key, const char *section) {
    return lies_within(key->path, section);
}

static bool parse_key(const char *word, SweptKey *key, Error *error) {
    size_t length = strcspn(word, "=");
    key->path = text_format("%.*s", (int)length, word);
    if (length == 0 || !word[length])
        return refuse(
            error,
            "--over %s: expected key.path=values, as in --over freestream.angle_of_attack=0,10,20",
            word);
    if (swept_key_is_in(key, "insitu"))
        return refuse(error, "--over %s: Catalyst does not run in a sweep; sweep another key",
                      key->path);
    bool parsed = true;
    for (const char *at = word + length; *at && parsed && key->values.count <= MOST_POINTS;
         at += length) {
        length = item_length(++at);
        char *item = trimmed(at, length);
        parsed = add_item(key, item, error);
        free(item);
    }
    return parsed && place_values(key, error);
}

// A later section would replace the whole of an earlier one, with the key that was swept in it.
static bool check_unique(const Arguments *arguments, const SweptKeys *keys, Error *error) {
    const char *path = keys->items[keys->count - 1].path;
    for (size_t i = 0; i < arguments->settings.count; i++) {
        const char *setting = arguments->settings.items[i];
        if (lies_within(setting, path))
            return refuse(error, "--over %s would undo --set %s; leave one out", path, setting);
    }
    for (size_t k = 0; k + 1 < keys->count; k++) {
        const char *earlier = keys->items[k].path;
        if (lies_within(earlier, path))
            return refuse(
                error,
                "--over %s would undo --over %s; give each key once, and a section before its keys",
                path, earlier);
    }
    return true;
}

bool swept_keys_parse(const Arguments *arguments, SweptKeys *keys, Error *error) {
    *keys = (SweptKeys){0};
    size_t points = 1;
    for (size_t k = 0; k < arguments->overs.count; k++) {
        PUSH(*keys, (SweptKey){0});
        if (!parse_key(arguments->overs.items[k], &keys->items[k], error) ||
            !check_unique(arguments, keys, error))
            return false;
        points *= keys->items[k].values.count;
        if (points > MOST_POINTS)
            return refuse(error, "--over %s: the sweep has over %d points; split it",
                          keys->items[k].path, MOST_POINTS);
    }
    return true;
}

void swept_keys_release(SweptKeys *keys) {
    for (SweptKey *key = keys->items; key < keys->items + keys->count; key++) {
        for (size_t i = 0; i < key->values.count; i++)
            free(key->values.items[i].text);
        free(key->values.items);
        free(key->path);
    }
    free(keys->items);
}
