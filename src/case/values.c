#include "case/values.h"

#include "base/files.h"

Vec3 read_vector(const Entry *entry) {
    Entry *const *items = entry->children.items;
    return (Vec3){entry_number(items[0]), entry_number(items[1]),
                  entry->children.count > 2 ? entry_number(items[2]) : 0};
}

bool read_state(const Case *c, const Entry *entry, Primitive *state, Makeup *makeup, Error *error) {
    StateFormula *formula = state_compile(entry, &c->solver, c->usual_moles, error);
    bool read = formula && state_evaluate(formula, (Vec3){0}, state, makeup, error);
    state_release(formula);
    return read;
}

bool read_path(Entry *entry, const char *folder, Error *error) {
    char *absolute = path_resolve(folder, entry->text);
    free(entry->text);
    entry->text = absolute;
    if (path_is_folder(absolute))
        return refuse_entry(entry, error, "%s is a folder; give a file", absolute);
    return path_is_file(absolute) ||
           refuse_entry(entry, error, "there is no file %s; paths are relative to the case file",
                        absolute);
}
