#include "base/files.h"

#include "base/memory.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return text_copy(".");
    return text_format("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

char *path_stem(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path,
               *dot = strrchr(name, '.');
    return text_format("%.*s", (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)),
                       name);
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

bool path_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

// `installed` leads from the program's folder to the files of an installation.
static char *shipped(const char *installed, const char *name) {
    char program[PATH_MAX], found[PATH_MAX];
    char *folder = path_folder(realpath("/proc/self/exe", program) ? program : ".");
    char *beside = text_format("%s/%s", folder, name),
         *apart = text_format("%s/%s/%s", folder, installed, name);
    char *path = text_copy(realpath(apart, found) ? found : beside);
    free(apart);
    free(beside);
    free(folder);
    return path;
}

char *shipped_data(const char *name) {
    return shipped(AUGKWP_TO_DATA, name);
}

char *shipped_module(const char *name) {
    return shipped(AUGKWP_TO_MODULES, name);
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

char *scratch_create(Error *error) {
    const char *parent = getenv("TMPDIR");
    char *pattern = text_format("%s/augkwp-XXXXXX", parent && *parent ? parent : "/tmp"),
         *folder = path_resolve(".", pattern);
    if (!mkdtemp(folder)) {
        error_record(error, STATUS_FAILURE,
                     "%s: cannot write (%s); set TMPDIR to a writable folder", pattern,
                     strerror(errno));
        free(folder);
        folder = NULL;
    }
    free(pattern);
    return folder;
}

void scratch_remove(char *folder) {
    DIR *listing = folder ? opendir(folder) : NULL;
    if (listing) {
        for (const struct dirent *entry; (entry = readdir(listing));)
            unlinkat(dirfd(listing), entry->d_name, 0); // which leaves "." and ".." alone
        closedir(listing);
        rmdir(folder);
    }
    free(folder);
}

char *file_read(const char *path, size_t most, size_t *size) {
    struct stat status;
    if (stat(path, &status) == 0 && (size_t)status.st_size > most) {
        errno = EFBIG;
        return NULL;
    }
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return NULL;
    ARRAY(char) bytes = {0};
    size_t got;
    do {
        RESERVE(bytes, bytes.count + BUFSIZ);
        got = fread(bytes.items + bytes.count, 1, bytes.capacity - bytes.count - 1, stream);
        bytes.count += got;
    } while (got > 0 && bytes.count <= most);
    int cause = ferror(stream) ? errno : bytes.count > most ? EFBIG : 0;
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

char *file_text(const char *path) {
    size_t size;
    return file_read(path, SIZE_MAX, &size);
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
