#include "case/changes.h"

#include "base/text.h"

#include <string.h>

static bool same_scalar(const char *a, const char *b) {
    double x, y;
    return text_to_number(a, &x) && text_to_number(b, &y) ? x == y : strcmp(a, b) == 0;
}

// A vector may leave out a last component of zero.
static const char *item_text(const Entry *list, size_t index) {
    return index < list->children.count ? list->children.items[index]->text : "0";
}

static bool same_value(const Entry *a, const Entry *b) {
    if (!a || !b || a->kind != b->kind)
        return a == b;
    if (a->kind == ENTRY_SCALAR)
        return same_scalar(a->text, b->text);
    for (size_t i = 0; i < a->children.count || i < b->children.count; i++)
        if (!same_scalar(item_text(a, i), item_text(b, i)))
            return false;
    return true;
}

// `auto` is the usual number, wherever it allots no other.
static bool keeps_usual_particles(const char *name, const Entry *before, const Entry *now) {
    return strcmp(name, "particles_per_cell") == 0 && before && now &&
           (entry_is(before, "auto") || entry_number(before) == USUAL_PARTICLES) &&
           (entry_is(now, "auto") || entry_number(now) == USUAL_PARTICLES);
}

static char *describe(const Entry *before, const Entry *now) {
    char *path = entry_path(now ? now : before);
    char *text = !now      ? text_format("%s (removed)", path)
                 : !before ? text_format("%s (added)", path)
                 : before->kind == ENTRY_SCALAR && now->kind == ENTRY_SCALAR
                     ? text_format("%s from %s to %s", path, before->text, now->text)
                     : text_copy(path);
    free(path);
    return text;
}

static void compare_maps(const Entry *before, const Entry *now, const Key *key, RestartRule rule,
                         KeyChanges *changes);

// `rule` is that of the section, which holds for keys that have none of their own.
static void compare_entries(const Entry *before, const Entry *section, const char *name,
                            const Key *key, RestartRule rule, KeyChanges *changes) {
    const Entry *now = entry_find(section, name);
    rule = key->restart != RESTART_AS_SECTION ? key->restart : rule;
    if (before && now && before->kind == ENTRY_MAP && now->kind == ENTRY_MAP)
        compare_maps(before, now, key, rule, changes);
    else if (!same_value(before, now) && !keeps_usual_particles(name, before, now))
        PUSH(*changes, (KeyChange){rule, now ? now : section, describe(before, now)});
}

static void compare_maps(const Entry *before, const Entry *now, const Key *key, RestartRule rule,
                         KeyChanges *changes) {
    if (key->kind == KEY_SECTION) {
        for (const Key *inner = key->keys; inner->name; inner++)
            compare_entries(entry_find(before, inner->name), now, inner->name, inner, rule,
                            changes);
        return;
    }
    for (size_t i = 0; i < before->children.count; i++)
        compare_entries(before->children.items[i], now, before->children.items[i]->key, key->keys,
                        rule, changes);
    for (size_t i = 0; i < now->children.count; i++)
        if (!entry_find(before, now->children.items[i]->key))
            compare_entries(NULL, now, now->children.items[i]->key, key->keys, rule, changes);
}

static bool gives(const Entry *entry, const char *key) {
    const Entry *own = entry_find(entry, key);
    bool found = own && own->kind == ENTRY_SCALAR && entry_number(own) != 0;
    for (size_t i = 0; entry && i < entry->children.count; i++)
        found |= gives(entry->children.items[i], key);
    return found;
}

static bool flow_gives(const Entry *document, const char *key) {
    return gives(entry_find(document, "freestream"), key) ||
           gives(entry_find(document, "boundaries"), key);
}

static bool is_z_up(const Entry *document) {
    return entry_is(entry_find(entry_find(document, "reference"), "up"), "z");
}

KeyChanges changes_find(const Entry *before, const Entry *now) {
    KeyChanges changes = {0};
    compare_maps(before, now, &case_keys, RESTART_TRANSIENT, &changes);
    // A state takes its density from the reference length if it is given by its Knudsen number, and
    // its direction from the axis that is up.
    const Entry *length = entry_find(entry_find(now, "reference"), "length");
    bool turned = is_z_up(before) != is_z_up(now) &&
                  (flow_gives(now, "angle_of_attack") || flow_gives(now, "sideslip"));
    for (size_t i = 0; i < changes.count; i++) {
        KeyChange *change = &changes.items[i];
        if ((change->entry == length && flow_gives(now, "knudsen")) ||
            (turned && strncmp(change->text, "reference.up ", strlen("reference.up ")) == 0))
            change->rule = RESTART_TRANSIENT;
    }
    return changes;
}

void changes_release(KeyChanges *changes) {
    for (size_t i = 0; i < changes->count; i++)
        free(changes->items[i].text);
    free(changes->items);
    *changes = (KeyChanges){0};
}
