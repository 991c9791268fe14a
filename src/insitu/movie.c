#include "insitu/movie.h"

#include "base/files.h"
#include "base/process.h"
#include "base/text.h"
#include "output/frames.h"

#include <unistd.h>

// The frames in their order, for ffmpeg's `concat`.
static bool write_list(const char *path, const Frame *frames, size_t count, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_copy(path), error))
        return false;
    for (const Frame *frame = frames; frame < frames + count; frame++) {
        fputs("file '", draft.stream);
        for (const char *at = frame_file(frame); *at; at++)
            fprintf(draft.stream, *at == '\'' ? "'\\%c'" : "%c", *at);
        fputs("'\n", draft.stream);
    }
    return draft_commit(&draft, error);
}

static bool encode(const char *list, const char *movie, Error *error) {
    char *draft = text_format("%s.part", movie), *printed;
    // H.264 in 4:2:0, which every player takes, needs even sides.
    // clang-format off
    const char *const arguments[] = {
        "ffmpeg", "-y", "-loglevel", "error", "-r", "12", "-f", "concat", "-safe", "0", "-i", list,
        "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white", "-c:v", "libx264", "-preset", "veryfast",
        "-crf", "18", "-pix_fmt", "yuv420p", "-f", "mp4", draft, NULL};
    // clang-format on
    int status = process_run(arguments, &printed);
    bool made = status == 0 && rename(draft, movie) == 0;
    if (status == PROCESS_NOT_FOUND)
        made = fail(error, "ffmpeg is not on PATH; install it (apt install ffmpeg)");
    else if (!made)
        made = fail(error, "%.*s", (int)strcspn(printed, "\n"), printed);
    unlink(draft);
    free(printed);
    free(draft);
    return made;
}

void movies_make(const char *folder) {
    char *absolute = path_resolve(".", folder), *list = text_format("%s/frames/.movie", absolute);
    Frames frames = frames_list(folder);
    for (size_t first = 0, count; first < frames.count; first += count) {
        count = frames_in_series(&frames, first);
        const char *name = frames.items[first].name;
        char *movie = text_format("%s/%s.mp4", absolute, name);
        Error error;
        if (write_list(list, &frames.items[first], count, &error) && encode(list, movie, &error))
            printf("movie: %s\n", movie);
        else
            fprintf(stderr, "augkwp: warning: no movie was made of %s/frames/%s_*.png: %s\n",
                    absolute, name, error.message);
        free(movie);
    }
    unlink(list);
    frames_release(&frames);
    free(list);
    free(absolute);
}
