// The `insitu` section.
#include "base/files.h"
#include "base/text.h"
#include "case/sections.h"

#include <dirent.h>
#include <string.h>

// Each script of the folder is a pipeline, but for the modules that they share and Live's server.
static int is_pipeline(const struct dirent *file) {
    const char *name = file->d_name;
    return text_ends_with(name, ".py") && name[0] != '.' &&
           strncmp(name, "augkwp_", strlen("augkwp_")) != 0 && strcmp(name, "live.py") != 0;
}

// `also` is one more name that passes, or null. Without the folder any does, and Catalyst reports
// the missing script.
static bool check_name(const Entry *entry, const char *name, const char *shipped, const char *also,
                       Error *error) {
    struct dirent **files = NULL;
    int found = scandir(shipped, &files, is_pipeline, alphasort);
    size_t count = found > 0 ? (size_t)found : 0;
    const char **names = NEW(const char *, count + 1);
    bool known = count == 0 || (also && strcmp(name, also) == 0);
    for (size_t i = 0; i < count; i++) {
        char *stem = files[i]->d_name;
        stem[strlen(stem) - strlen(".py")] = '\0';
        names[i] = stem;
        known |= strcmp(stem, name) == 0;
    }
    names[count] = also;
    if (!known) {
        char *cause = text_format("'%s' is not a shipped pipeline", name);
        refuse_word(entry, cause, name, names, count + (also != NULL), error);
        free(cause);
    }
    while (count > 0)
        free(files[--count]);
    free(files);
    free(names);
    return known;
}

static bool check_picture(const Entry *picture, const char *shipped, Error *error) {
    static const char *const spans[] = {"range", "view"};
    for (size_t s = 0; s < LENGTH(spans); s++) {
        const Entry *span = entry_find(picture, spans[s]);
        for (size_t i = 0; span && i < span->children.count; i += 2)
            if (entry_number(span->children.items[i]) >= entry_number(span->children.items[i + 1]))
                return refuse_entry(span, error,
                                    "each pair of numbers must rise; put the lower first");
    }
    return check_name(picture, picture->key, shipped, "all", error);
}

static bool quotes(const char *text, const char *word) {
    for (const char *at = text; (at = strstr(at, word)); at++)
        if (at > text && strchr("'\"", at[-1]) && at[strlen(word)] == at[-1])
            return true;
    return false;
}

// What a script needs is told by the names in its text. Takes ownership of `path`.
static Script *add_script(Case *c, char *path, bool shipped) {
    char *read = file_text(path);
    const char *text = read ? read : "";
    Script script = {path, shipped,
                     .draws_still = strstr(text, "pipeline.execute(") && strstr(text, "augkwp_"),
                     .shows_probes = quotes(text, "probes") || strstr(text, "augkwp_probes")};
    if (read && !script.shows_probes && !strstr(text, "augkwp_") && !quotes(text, "grid") &&
        !quotes(text, "particles") && !quotes(text, "walls"))
        warnings_add(
            &c->warnings, "script_without_channel",
            "%s names none of the channels 'grid', 'particles' and 'walls', so it may not see "
            "this run; rename its source in ParaView, and save the state again",
            path);
    free(read);
    PUSH(c->insitu.scripts, script);
    return &c->insitu.scripts.items[c->insitu.scripts.count - 1];
}

static bool read_live(Case *c, const char *shipped, Error *error) {
    const Entry *live = case_entry(c, "insitu", "live");
    if (entry_is(live, "off") || entry_is(live, "false")) // as YAML 1.1 writers spell it
        return true;
    const char *colon = strrchr(live->text, ':');
    double port = 0;
    if (!colon || colon == live->text || !text_to_number(colon + 1, &port) || port != floor(port) ||
        port < 1 || port > 65535)
        return refuse_entry(live, error,
                            "'%s' is not HOST:PORT; give off, or for instance localhost:22222",
                            live->text);
    c->insitu.live = live->text;
    add_script(c, text_format("%s/live.py", shipped), true)->serves_live = true;
    return true;
}

bool read_insitu(Case *c, const char *folder, const char *shipped, Error *error) {
    const Entry *scripts = case_entry(c, "insitu", "scripts"),
                *options = case_entry(c, "insitu", "options");
    int64_t every = (int64_t)entry_number(case_entry(c, "insitu", "every"));
    if (every == 0)
        return true;
    for (size_t i = 0; options && i < options->children.count; i++)
        if (!check_picture(options->children.items[i], shipped, error))
            return false;
    for (size_t i = 0; i < scripts->children.count; i++) {
        Entry *script = scripts->children.items[i];
        bool is_path = strpbrk(script->text, "./") != NULL;
        if (!(is_path ? read_path(script, folder, error)
                      : check_name(script, script->text, shipped, NULL, error)))
            return false;
        add_script(
            c, is_path ? text_copy(script->text) : text_format("%s/%s.py", shipped, script->text),
            !is_path);
    }
    if (!read_live(c, shipped, error))
        return false;
    c->insitu.every = c->insitu.scripts.count > 0 ? every : 0;
    c->insitu.max_particles = (int64_t)entry_number(case_entry(c, "insitu", "max_particles"));
    c->insitu.ranks = c->insitu.every > 0 ? (int)entry_number(case_entry(c, "insitu", "ranks")) : 0;
    c->insitu.drops_frames = entry_is(case_entry(c, "insitu", "when_behind"), "drop");
    c->insitu.patience = entry_number(case_entry(c, "insitu", "patience"));
    return true;
}
