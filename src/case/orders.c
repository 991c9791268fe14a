#include "case/orders.h"

#include "base/files.h"
#include "base/text.h"
#include "case/keys.h"

#include <math.h>
#include <string.h>

Order order_blank(int64_t step) {
    Order order = {step};
    for (int k = 0; k < CONTROL_COUNT; k++)
        order.of[k] = NAN;
    return order;
}

bool order_is_blank(const Order *order) {
    for (int k = 0; k < CONTROL_COUNT; k++)
        if (!isnan(order->of[k]))
            return false;
    return true;
}

bool order_is_valid(const Order *order) {
    bool valid = true;
    for (int k = 0; k < SETTING_COUNT; k++) {
        const Key *key = &order_keys.keys[k];
        double value = order->of[k], most = key->most;
        for (int word = 0; key->words && key->words[word]; word++)
            most = word;
        valid &= isnan(value) || (value >= key->least && value <= most &&
                                  !(key->above_least && value == key->least));
    }
    return valid;
}

// The fewest digits that read back as the same number.
static char *spell_number(double value) {
    char *text = text_format("%.15g", value);
    if (strtod(text, NULL) == value)
        return text;
    free(text);
    return text_format("%.17g", value);
}

char *order_describe(const Order *order) {
    char *list = text_format("step: %lld", (long long)order->step);
    for (int k = 0; k < CONTROL_COUNT; k++) {
        const Key *key = &order_keys.keys[k];
        double value = order->of[k];
        if (isnan(value))
            continue;
        char *spelt = key->kind == KEY_CHOICE ? text_copy(key->words[(int)value])
                      : key->kind == KEY_FLAG ? text_copy(value > 0 ? "true" : "false")
                                              : spell_number(value);
        char *pair = text_format("%s: %s", key->name, spelt);
        text_list_append(&list, pair);
        free(pair);
        free(spelt);
    }
    char *text = text_format("{%s}", list);
    free(list);
    return text;
}

static bool take_order(Entry *map, Order *order, Error *error) {
    if (!keys_validate(map, &order_keys, error))
        return false;
    int64_t step = (int64_t)entry_number(entry_find(map, "step"));
    *order = order_blank(step > order->step ? step : order->step);
    for (int k = 0; k < CONTROL_COUNT; k++) {
        const Key *key = &order_keys.keys[k];
        const Entry *entry = entry_find(map, key->name);
        if (entry)
            order->of[k] = key->kind == KEY_CHOICE ? entry_choice(entry, key->words)
                           : key->kind == KEY_FLAG ? entry_is(entry, "true")
                                                   : entry_number(entry);
    }
    return true;
}

bool order_read(const char *path, Order *order, Error *error) {
    Entry *map = document_read(path, error);
    bool read = map && take_order(map, order, error);
    document_release(map);
    return read;
}

void orders_insert(Orders *orders, Order order) {
    PUSH(*orders, order);
    size_t at = orders->count - 1;
    for (; at > 0 && orders->items[at - 1].step > order.step; at--)
        orders->items[at] = orders->items[at - 1];
    orders->items[at] = order;
}

bool orders_read(const char *path, Orders *orders, Error *error) {
    Entry *list = document_read(path, error);
    bool read =
        list && (list->kind == ENTRY_LIST || list->kind == ENTRY_EMPTY ||
                 refuse_entry(list, error,
                              "expected a list with lines such as `- {step: 500, kn_ref: 0.02}`"));
    for (size_t i = 0; read && i < list->children.count; i++) {
        Order order = {0};
        read = take_order(list->children.items[i], &order, error);
        orders_insert(orders, order);
    }
    document_release(list);
    return read;
}

bool orders_write(const char *path, const Orders *orders, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_copy(path), error))
        return false;
    for (size_t i = 0; i < orders->count; i++) {
        char *text = order_describe(&orders->items[i]);
        fprintf(draft.stream, "- %s\n", text);
        free(text);
    }
    return draft_commit(&draft, error);
}
