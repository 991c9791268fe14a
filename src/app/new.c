// The command `new`.
#include "app/commands.h"
#include "base/files.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef ARRAY(char *) Names;

static Names list_folder(const char *folder) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    Names names = {0};
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            PUSH(names, text_copy(entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return names;
}

static void release_names(Names *names) {
    for (size_t i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
}

// Passes over what is not a file.
static bool copy_file(const char *from, const char *to, const char *name, Error *error) {
    char *source = text_format("%s/%s", from, name);
    size_t size;
    char *bytes = file_read(source, SIZE_MAX, &size);
    Draft draft;
    bool copied =
        bytes ? draft_open(&draft, text_format("%s/%s", to, name), error)
              : errno == EISDIR || fail(error, "%s: cannot read it (%s); install augkwp again",
                                        source, strerror(errno));
    if (bytes && copied) {
        fwrite(bytes, 1, size, draft.stream);
        copied = draft_commit(&draft, error);
    }
    free(bytes);
    free(source);
    return copied;
}

static bool copy_case(const char *from, const char *to, Error *error) {
    if (access(to, F_OK) == 0)
        return refuse(error, "%s: is there already; name another folder with -o", to);
    Names files = list_folder(from);
    bool copied = folder_create(to, error);
    for (size_t i = 0; i < files.count && copied; i++) {
        copied = copy_file(from, to, files.items[i], error);
        if (copied && text_ends_with(files.items[i], ".yaml"))
            printf("augkwp run %s/%s\n", to, files.items[i]);
    }
    release_names(&files);
    return copied;
}

bool command_new(const Arguments *arguments, Error *error) {
    char *folder = shipped_data("cases"), *list = NULL, *from = NULL;
    Names cases = list_folder(folder);
    for (size_t i = 0; i < cases.count; i++) {
        text_list_append(&list, cases.items[i]);
        if (!from && arguments->input && strcmp(cases.items[i], arguments->input) == 0)
            from = text_format("%s/%s", folder, cases.items[i]);
    }
    bool done = list || fail(error, "%s: holds no cases; install augkwp again", folder);
    if (done && !arguments->input)
        printf("The shipped cases are: %s\n", list);
    else if (done && !from)
        done = refuse(error, "'%s' is not a shipped case; choose from: %s", arguments->input, list);
    else if (done)
        done = copy_case(from, arguments->output ? arguments->output : arguments->input, error);
    release_names(&cases);
    free(from);
    free(list);
    free(folder);
    return done;
}
