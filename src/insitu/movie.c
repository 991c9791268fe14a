#include "insitu/movie.h"

#include "base/files.h"
#include "base/process.h"
#include "base/text.h"
#include "output/frames.h"

#include <string.h>
#include <unistd.h>

// `text` with a backslash before each character that a glob pattern would act on.
static char *escape_glob(const char *text) {
    char *escaped = NEW(char, 2 * strlen(text) + 1), *to = escaped;
    for (; *text; *to++ = *text++)
        if (strchr("\\*?[]{}", *text))
            *to++ = '\\';
    return escaped;
}

static void make_movie(const char *folder, const char *name) {
    char *absolute = path_resolve(".", folder), *stem = text_format("%s/frames/%s", absolute, name);
    char *escaped = escape_glob(stem), *pattern = text_format("%s_[0-9]*.png", escaped);
    char *movie = text_format("%s/%s.mp4", absolute, name), *draft = text_format("%s.part", movie),
         *printed;
    // H.264 in 4:2:0, which every player takes, needs even sides.
    const char *const arguments[] = {"ffmpeg",
                                     "-y",
                                     "-loglevel",
                                     "error",
                                     "-framerate",
                                     "12",
                                     "-pattern_type",
                                     "glob",
                                     "-i",
                                     pattern,
                                     "-vf",
                                     "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white",
                                     "-c:v",
                                     "libx264",
                                     "-crf",
                                     "20",
                                     "-pix_fmt",
                                     "yuv420p",
                                     "-f",
                                     "mp4",
                                     draft,
                                     NULL};
    int status = process_run(arguments, &printed);
    const char *cause = status == PROCESS_NOT_FOUND
                            ? "ffmpeg is not on PATH; install it (apt install ffmpeg)"
                            : printed;
    if (status == 0 && rename(draft, movie) == 0)
        printf("movie: %s\n", movie);
    else
        fprintf(stderr, "augkwp: warning: no movie was made of %s_*.png: %.*s\n", stem,
                (int)strcspn(cause, "\n"), cause);
    unlink(draft);
    free(printed);
    free(draft);
    free(movie);
    free(pattern);
    free(escaped);
    free(stem);
    free(absolute);
}

void movies_make(const char *folder) {
    Frames newest = frames_newest(folder);
    for (size_t i = 0; i < newest.count; i++)
        make_movie(folder, newest.items[i].name);
    frames_release(&newest);
}
