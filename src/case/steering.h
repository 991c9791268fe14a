// Steering: changes to a run that is under way, as the control file and the log spell them.
#pragma once

#include "case/document.h"

#include <stdint.h>

typedef enum {
    CONTROL_KN_REF,
    CONTROL_C,
    CONTROL_CRITERION,
    CONTROL_PARTICLES,
    CONTROL_OUTPUT_EVERY,
    CONTROL_HISTORY_EVERY,
    CONTROL_CHECKPOINT_EVERY,
    CONTROL_INSITU_EVERY,
    CONTROL_WRITE, // from here on, actions
    CONTROL_CHECKPOINT,
    CONTROL_STOP,
    CONTROL_PAUSE,
    CONTROL_PROBE, // the number of one that is shown, from 1; and where to move it
    CONTROL_X,
    CONTROL_Y,
    CONTROL_Z,
    CONTROL_COUNT,
    SETTING_COUNT = CONTROL_WRITE
} Control;

typedef struct {
    int64_t step;             // it is carried out once the run has reached this step
    double of[CONTROL_COUNT]; // NaN where nothing is asked
} SteeringCommand;

typedef ARRAY(SteeringCommand) SteeringCommands; // by step

SteeringCommand command_blank(int64_t step);
bool command_is_blank(const SteeringCommand *command);

// Whether each value is one that a file could have asked for.
bool command_is_valid(const SteeringCommand *command);

// As YAML on one line. The result belongs to the caller.
char *command_describe(const SteeringCommand *command);

// Reads a control file. Its command is for `command->step`, unless it names a later one.
bool command_read(const char *path, SteeringCommand *command, Error *error);

// After any others of the same step.
void commands_insert(SteeringCommands *commands, SteeringCommand command);

bool commands_read(const char *path, SteeringCommands *commands, Error *error);
bool commands_write(const char *path, const SteeringCommands *commands, Error *error);
