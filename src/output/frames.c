#include "output/frames.h"

#include "base/files.h"
#include "base/text.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

static int is_frame(const struct dirent *entry) {
    const char *mark = strrchr(entry->d_name, '_');
    size_t digits = mark ? strspn(mark + 1, "0123456789") : 0;
    return digits > 0 && entry->d_name[0] != '.' && mark > entry->d_name &&
           strcmp(mark + 1 + digits, ".png") == 0;
}

static int by_name_and_step(const void *first, const void *second) {
    const Frame *a = first, *b = second;
    int names = strcmp(a->name, b->name);
    return names ? names : (a->step > b->step) - (a->step < b->step);
}

Frames frames_list(const char *folder) {
    char *inner = text_format("%s/frames", folder);
    struct dirent **entries = NULL;
    int count = scandir(inner, &entries, is_frame, NULL);
    Frames frames = {0};
    for (int i = 0; i < count; i++) {
        const char *file = entries[i]->d_name, *mark = strrchr(file, '_');
        PUSH(frames,
             (Frame){text_format("%s/%s", inner, file),
                     text_format("%.*s", (int)(mark - file), file), strtoll(mark + 1, NULL, 10)});
        free(entries[i]);
    }
    free(entries);
    free(inner);
    if (frames.count > 0)
        qsort(frames.items, frames.count, sizeof *frames.items, by_name_and_step);
    return frames;
}

size_t frames_in_series(const Frames *frames, size_t first) {
    size_t end = first;
    while (end < frames->count && strcmp(frames->items[end].name, frames->items[first].name) == 0)
        end++;
    return end - first;
}

static void put_quoted(FILE *stream, const char *text) {
    fputs(",\"", stream);
    for (; *text; text++)
        fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
    fputc('"', stream);
}

void frames_index(const char *folder) {
    Frames frames = frames_list(folder);
    Draft draft;
    Error unused;
    if (frames.count > 0 &&
        draft_open(&draft, text_format("%s/frames/data.csv", folder), &unused)) {
        fputs("step,pipeline,FILE\n", draft.stream);
        for (const Frame *frame = frames.items; frame < frames.items + frames.count; frame++) {
            fprintf(draft.stream, "%lld", (long long)frame->step);
            put_quoted(draft.stream, frame->name);
            put_quoted(draft.stream, frame_file(frame));
            fputc('\n', draft.stream);
        }
        char *link = text_format("%s/frames.cdb", folder);
        if (draft_commit(&draft, &unused) && symlink("frames", link) != 0) {
            // It is there already, or this file system has no links.
        }
        free(link);
    }
    frames_release(&frames);
}

void frames_release(Frames *frames) {
    for (size_t i = 0; i < frames->count; i++) {
        free(frames->items[i].path);
        free(frames->items[i].name);
    }
    free(frames->items);
    *frames = (Frames){0};
}

void frames_drop_after(const char *folder, int64_t step) {
    Frames frames = frames_list(folder);
    for (size_t i = 0; i < frames.count; i++)
        if (frames.items[i].step > step)
            unlink(frames.items[i].path);
    frames_release(&frames);
}
