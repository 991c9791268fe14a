#pragma once

// Makes FOLDER/NAME.mp4 from each series of frames with ffmpeg. A failure is a warning: the frames
// are still there. Local.
void movies_make(const char *folder);
