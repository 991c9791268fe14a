// The pipelines' pictures, FOLDER/frames/NAME_STEP.png. Local.
#pragma once

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

typedef struct {
    char *path, *name;
    int64_t step;
} Frame;

static inline const char *frame_file(const Frame *frame) {
    return strrchr(frame->path, '/') + 1;
}

typedef ARRAY(Frame) Frames;

// By name, and then by step.
Frames frames_list(const char *folder);

// How many frames from the `first` on have its name.
size_t frames_in_series(const Frames *frames, size_t first);

void frames_release(Frames *frames);

// Writes FOLDER/frames/data.csv and the link FOLDER/frames.cdb, which make the frames a Cinema
// database. A failure costs only that.
void frames_index(const char *folder);

// Removes the frames of later steps, which a restarted run draws again.
void frames_drop_after(const char *folder, int64_t step);
