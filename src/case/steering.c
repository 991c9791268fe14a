#include "case/steering.h"

#include "base/files.h"
#include "base/text.h"
#include "case/keys.h"

#include <math.h>
#include <string.h>

SteeringCommand command_blank(int64_t step) {
    SteeringCommand command = {step};
    for (int k = 0; k < CONTROL_COUNT; k++)
        command.of[k] = NAN;
    return command;
}

bool command_is_blank(const SteeringCommand *command) {
    for (int k = 0; k < CONTROL_COUNT; k++)
        if (!isnan(command->of[k]))
            return false;
    return true;
}

bool command_is_valid(const SteeringCommand *command) {
    bool valid = true;
    for (int k = 0; k < SETTING_COUNT; k++) {
        const Key *key = &command_keys.keys[k];
        double value = command->of[k], most = key->most;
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

char *command_describe(const SteeringCommand *command) {
    char *list = text_format("step: %lld", (long long)command->step);
    for (int k = 0; k < CONTROL_COUNT; k++) {
        const Key *key = &command_keys.keys[k];
        double value = command->of[k];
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

static bool take_command(Entry *map, SteeringCommand *command, Error *error) {
    if (!keys_validate(map, &command_keys, error))
        return false;
    if (!entry_find(map, "probe") !=
        !(entry_find(map, "x") || entry_find(map, "y") || entry_find(map, "z")))
        return refuse_entry(
            map, error,
            "to move a probe, give its number and a coordinate or more, as in {probe: 2, x: -1.5}");
    int64_t step = (int64_t)entry_number(entry_find(map, "step"));
    *command = command_blank(step > command->step ? step : command->step);
    for (int k = 0; k < CONTROL_COUNT; k++) {
        const Key *key = &command_keys.keys[k];
        const Entry *entry = entry_find(map, key->name);
        if (entry)
            command->of[k] = key->kind == KEY_CHOICE ? entry_choice(entry, key->words)
                             : key->kind == KEY_FLAG ? entry_is(entry, "true")
                                                     : entry_number(entry);
    }
    return true;
}

bool command_read(const char *path, SteeringCommand *command, Error *error) {
    Entry *map = document_read(path, error);
    bool read = map && take_command(map, command, error);
    document_release(map);
    return read;
}

void commands_insert(SteeringCommands *commands, SteeringCommand command) {
    PUSH(*commands, command);
    size_t at = commands->count - 1;
    for (; at > 0 && commands->items[at - 1].step > command.step; at--)
        commands->items[at] = commands->items[at - 1];
    commands->items[at] = command;
}

bool commands_read(const char *path, SteeringCommands *commands, Error *error) {
    Entry *list = document_read(path, error);
    bool read =
        list && (list->kind == ENTRY_LIST || list->kind == ENTRY_EMPTY ||
                 refuse_entry(list, error,
                              "expected a list with lines such as `- {step: 500, kn_ref: 0.02}`"));
    for (size_t i = 0; read && i < list->children.count; i++) {
        SteeringCommand command = {0};
        read = take_command(list->children.items[i], &command, error);
        commands_insert(commands, command);
    }
    document_release(list);
    return read;
}

bool commands_write(const char *path, const SteeringCommands *commands, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_copy(path), error))
        return false;
    for (size_t i = 0; i < commands->count; i++) {
        char *text = command_describe(&commands->items[i]);
        fprintf(draft.stream, "- %s\n", text);
        free(text);
    }
    return draft_commit(&draft, error);
}
