// Frames are the files FOLDER/frames/NAME_STEP.png. Local.
#pragma once

#include <stdint.h>

// Makes FOLDER/NAME.mp4 for each NAME with ffmpeg. A failure is a warning: the frames are still
// there.
void movies_make(const char *folder);

// Removes the frames of later steps, which a restarted run draws again.
void frames_drop_after(const char *folder, int64_t step);
