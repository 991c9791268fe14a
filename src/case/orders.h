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
    CONTROL_COUNT,
    SETTING_COUNT = CONTROL_WRITE
} Control;

typedef struct {
    int64_t step;             // it is carried out once the run has reached this step
    double of[CONTROL_COUNT]; // NaN where nothing is asked
} Order;

typedef ARRAY(Order) Orders; // by step

Order order_blank(int64_t step);
bool order_is_blank(const Order *order);

// Whether each value is one that a file could have asked for.
bool order_is_valid(const Order *order);

// As YAML on one line. The result belongs to the caller.
char *order_describe(const Order *order);

// Reads a control file. Its order is for `order->step`, unless it names a later one.
bool order_read(const char *path, Order *order, Error *error);

// After any others of the same step.
void orders_insert(Orders *orders, Order order);

bool orders_read(const char *path, Orders *orders, Error *error);
bool orders_write(const char *path, const Orders *orders, Error *error);
