#include "base/files.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return text_copy(".");
    return text_format("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

char *path_resolve(const char *folder, const char *path) {
    if (path[0] == '/')
        return text_copy(path);
    char absolute[PATH_MAX];
    return text_format("%s/%s", realpath(folder, absolute) ? absolute : folder, path);
}

bool path_is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *program_folder(void) {
    char path[PATH_MAX];
    return path_folder(realpath("/proc/self/exe", path) ? path : ".");
}

bool folder_create(const char *path, Error *error) {
    char *partial = text_format("%s/", path);
    bool made = true;
    for (char *slash = strchr(partial + 1, '/'); slash && made; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        made = mkdir(partial, 0777) == 0 || errno == EEXIST;
        *slash = '/';
    }
    made = made && access(partial, W_OK) == 0;
    int cause = errno;
    free(partial);
    return made ||
           refuse(error, "%s: cannot write to this folder (%s); choose another with --output", path,
                  strerror(cause));
}

char *file_read(const char *path, size_t *size) {
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return NULL;
    ARRAY(char) bytes = {0};
    size_t got;
    do {
        RESERVE(bytes, bytes.count + BUFSIZ);
        got = fread(bytes.items + bytes.count, 1, bytes.capacity - bytes.count - 1, stream);
        bytes.count += got;
    } while (got > 0);
    int cause = ferror(stream) ? errno : 0;
    fclose(stream);
    if (cause) {
        free(bytes.items);
        errno = cause;
        return NULL;
    }
    bytes.items[bytes.count] = '\0';
    *size = bytes.count;
    return bytes.items;
}

static bool draft_finish(Draft *draft, bool written, Error *error) {
    if (!written) {
        error_record(error, STATUS_FAILURE,
                     "%s: cannot write (%s); check the folder's free space and permissions",
                     draft->path, strerror(errno));
        unlink(draft->draft_path);
    }
    free(draft->path);
    free(draft->draft_path);
    return written;
}

bool draft_open(Draft *draft, char *path, Error *error) {
    draft->path = path;
    draft->draft_path = text_format("%s.part", path);
    draft->stream = fopen(draft->draft_path, "wb");
    return draft->stream || draft_finish(draft, false, error);
}

bool draft_commit(Draft *draft, Error *error) {
    bool written = !ferror(draft->stream);
    written = fclose(draft->stream) == 0 && written;
    return draft_finish(draft, written && rename(draft->draft_path, draft->path) == 0, error);
}
