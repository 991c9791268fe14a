// The movie across the points, which viz/sweep_movie.py draws in a process of its own.
#include "app/sweep/sweep.h"

#include "base/files.h"
#include "base/process.h"
#include "base/text.h"

#include <string.h>
#include <unistd.h>

enum { LACKS_PACKAGES = 3 }; // the script's exit status

static const char *last_line(char *text) {
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == '\n')
        text[--length] = '\0';
    const char *before = strrchr(text, '\n');
    return before ? before + 1 : text;
}

void film_make(const Sweep *sweep) {
    static const char *const pythons[] = {"python3", "/usr/bin/python3", "pvpython"};
    char *scripts = shipped_data("catalyst_scripts"),
         *script = text_format("%s/../viz/sweep_movie.py", scripts),
         *folder = path_resolve(sweep->folder, ""), *printed = NULL,
         *options = sweep->pictures ? json_dumps(sweep->pictures, 0) : text_copy("{}");
    int status = PROCESS_NOT_FOUND;
    for (size_t i = 0;
         i < LENGTH(pythons) && (status == PROCESS_NOT_FOUND || status == LACKS_PACKAGES); i++) {
        free(printed);
        status = process_run(
            (const char *const[]){pythons[i], script, folder, "--options", options, NULL},
            &printed);
    }
    if (status == 0)
        printf("movie: %s/sweep.mp4\n", sweep->folder);
    else if (status == PROCESS_NOT_FOUND || status == LACKS_PACKAGES)
        puts("note: no movie was made, since no Python here has ParaView and matplotlib; install "
             "them (apt install python3-paraview python3-matplotlib), and run the sweep again");
    else
        printf("note: no movie was made: %s\n",
               *printed ? last_line(printed) : "its script was ended");
    free(printed);
    free(options);
    free(folder);
    free(script);
    free(scripts);
}

void film_remove(const Sweep *sweep) {
    char *path = text_format("%s/sweep.mp4", sweep->folder);
    unlink(path);
    free(path);
}
