#include "output/folder.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

bool output_folder_lock(const char *folder, int *lock, Error *error) {
    if (!folder_create(folder, error))
        return false;
    char *path = text_format("%s/.lock", folder);
    *lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    free(path);
    if (*lock < 0)
        return refuse(error, "%s: cannot write to this folder (%s); choose another with --output",
                      folder, strerror(errno));
    // Some cluster file systems have no locks; that is no reason not to run.
    return flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           refuse(error,
                  "%s: another run is writing here; wait for it, or choose another folder with "
                  "--output",
                  folder);
}

static int is_result(const struct dirent *entry) {
    static const char *const patterns[] = {
        "fields",         "particles",      "walls",       "mean",          "frames",
        "probes",         "last_good",      "fields.pvd",  "particles.pvd", "walls.pvd",
        "mean.pvtu",      "last_good.pvtu", "failure.vtu", "history.csv",   "history.until-*.csv",
        "events.csv",     "summary.json",   "scene.json",  "report.html",   "case.resolved.yaml",
        "steering.yaml",  "checkpoint*.h5", "*.mp4",       "stills",        "frames.cdb",
        "uncertainty.csv"};
    for (size_t i = 0; i < LENGTH(patterns); i++)
        if (fnmatch(patterns[i], entry->d_name, 0) == 0)
            return 1;
    return 0;
}

static char *unused_earlier_folder(const char *folder) {
    for (int n = 1;; n++) {
        char *path = text_format("%s/earlier-%d", folder, n);
        if (access(path, F_OK) != 0)
            return path;
        free(path);
    }
}

bool output_folder_clear(const char *folder, Error *error) {
    struct dirent **results;
    int count = scandir(folder, &results, is_result, alphasort);
    if (count < 0)
        return fail(error, "%s: cannot list this folder (%s); check its permissions", folder,
                    strerror(errno));
    char *earlier = unused_earlier_folder(folder);
    bool moved = count == 0 || folder_create(earlier, error);
    for (int i = 0; i < count; i++) {
        char *from = text_format("%s/%s", folder, results[i]->d_name),
             *to = text_format("%s/%s", earlier, results[i]->d_name);
        moved = moved &&
                (rename(from, to) == 0 ||
                 fail(error,
                      "%s: cannot move it out of the way (%s); choose another folder with --output",
                      from, strerror(errno)));
        free(to);
        free(from);
        free(results[i]);
    }
    if (moved && count > 0)
        printf("note: the results of an earlier run were moved to %s\n", earlier);
    free(earlier);
    free(results);
    return moved;
}
