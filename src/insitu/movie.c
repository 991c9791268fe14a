#include "insitu/movie.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/text.h"

#include <dirent.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

static int is_frame(const struct dirent *entry) {
    const char *mark = strrchr(entry->d_name, '_');
    return mark && mark > entry->d_name && fnmatch("_[0-9]*.png", mark, 0) == 0;
}

static int name_length(const struct dirent *frame) {
    return (int)(strrchr(frame->d_name, '_') - frame->d_name);
}

// Sorted by name and step. The list and its entries belong to the caller.
static int list_frames(const char *folder, struct dirent ***frames) {
    char *path = text_format("%s/frames", folder);
    *frames = NULL;
    int count = scandir(path, frames, is_frame, versionsort);
    free(path);
    return count;
}

// `text` with a backslash before each character that a glob pattern would act on.
static char *escape_glob(const char *text) {
    char *escaped = NEW(char, 2 * strlen(text) + 1), *to = escaped;
    for (; *text; *to++ = *text++)
        if (strchr("\\*?[]{}", *text))
            *to++ = '\\';
    return escaped;
}

static void make_movie(const char *folder, const struct dirent *frame) {
    char *absolute = path_resolve(".", folder),
         *stem = text_format("%s/frames/%.*s", absolute, name_length(frame), frame->d_name);
    char *escaped = escape_glob(stem), *pattern = text_format("%s_[0-9]*.png", escaped);
    char *movie = text_format("%s/%.*s.mp4", absolute, name_length(frame), frame->d_name), *printed;
    // H.264 in 4:2:0, which every player takes, needs even sides.
    const char *const arguments[] = {
        "ffmpeg",     "-y",      "-loglevel",     "error",
        "-framerate", "12",      "-pattern_type", "glob",
        "-i",         pattern,   "-vf",           "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white",
        "-c:v",       "libx264", "-crf",          "20",
        "-pix_fmt",   "yuv420p", movie,           NULL};
    int status = process_run(arguments, &printed);
    if (status == 0)
        printf("movie: %s\n", movie);
    else
        fprintf(stderr, "augkwp: warning: no movie was made of %s_*.png: %.*s\n", stem,
                status == PROCESS_NOT_FOUND ? 99 : (int)strcspn(printed, "\n"),
                status == PROCESS_NOT_FOUND
                    ? "ffmpeg is not on PATH; install it (apt install ffmpeg)"
                    : printed);
    free(printed);
    free(movie);
    free(pattern);
    free(escaped);
    free(stem);
    free(absolute);
}

void movies_make(const char *folder) {
    struct dirent **frames;
    int count = list_frames(folder, &frames);
    for (int i = 0; i < count; i++) {
        int length = name_length(frames[i]);
        if (i + 1 == count || name_length(frames[i + 1]) != length ||
            strncmp(frames[i]->d_name, frames[i + 1]->d_name, (size_t)length) != 0)
            make_movie(folder, frames[i]);
        free(frames[i]);
    }
    free(frames);
}

void frames_drop_after(const char *folder, int64_t step) {
    struct dirent **frames;
    int count = list_frames(folder, &frames);
    for (int i = 0; i < count; i++) {
        char *path = text_format("%s/frames/%s", folder, frames[i]->d_name);
        if (strtoll(frames[i]->d_name + name_length(frames[i]) + 1, NULL, 10) > step)
            unlink(path);
        free(path);
        free(frames[i]);
    }
    free(frames);
}
