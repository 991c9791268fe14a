// The pipelines' pictures, FOLDER/frames/NAME_STEP.png. Local.
#pragma once

#include "base/memory.h"

#include <stdint.h>

typedef struct {
    char *path, *name;
    int64_t step;
} Frame;

typedef ARRAY(Frame) Frames;

// The last frame of each NAME.
Frames frames_newest(const char *folder);
void frames_release(Frames *frames);

// Removes the frames of later steps, which a restarted run draws again.
void frames_drop_after(const char *folder, int64_t step);
