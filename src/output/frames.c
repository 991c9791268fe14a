#include "output/frames.h"

#include "base/text.h"

#include <dirent.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

static int is_frame(const struct dirent *entry) {
    const char *mark = strrchr(entry->d_name, '_');
    return mark && entry->d_name[0] != '.' && mark > entry->d_name &&
           fnmatch("_[0-9]*.png", mark, 0) == 0;
}

// Sorted by name and step.
static Frames list_frames(const char *folder) {
    char *inner = text_format("%s/frames", folder);
    struct dirent **entries = NULL;
    int count = scandir(inner, &entries, is_frame, versionsort);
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
    return frames;
}

Frames frames_newest(const char *folder) {
    Frames all = list_frames(folder), newest = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (i + 1 == all.count || strcmp(all.items[i].name, all.items[i + 1].name) != 0) {
            PUSH(newest, all.items[i]);
            all.items[i] = (Frame){0};
        }
    }
    frames_release(&all);
    return newest;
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
    Frames frames = list_frames(folder);
    for (size_t i = 0; i < frames.count; i++)
        if (frames.items[i].step > step)
            unlink(frames.items[i].path);
    frames_release(&frames);
}
