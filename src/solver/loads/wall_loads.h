// Forces and heat on the walls, with their statistical errors.
#pragma once

#include "solver/loads/averages.h"

// Totals over one boundary, for the mesh as given. Coefficients are NaN without a moving free
// stream.
typedef enum {
    TOTAL_FORCE_X,
    TOTAL_FORCE_Y,
    TOTAL_FORCE_Z, // N
    TOTAL_HEAT,    // W
    TOTAL_DRAG,
    TOTAL_LIFT,
    TOTAL_MOMENT, // coefficients
    TOTAL_COUNT
} Total;

typedef struct {
    double of[TOTAL_COUNT];
} WallTotals;

// Whether there is a moving free stream to make coefficients with.
bool has_coefficients(const SolverOptions *options);

// What is shown for one face.
typedef enum {
    WALL_PRESSURE,
    WALL_SHEAR_X,
    WALL_SHEAR_Y,
    WALL_SHEAR_Z,
    WALL_HEAT_FLUX,
    WALL_CP,
    WALL_CF,
    WALL_CH,
    WALL_VALUE_COUNT
} WallValue;

typedef struct {
    double of[WALL_VALUE_COUNT];
} WallValues;

WallValues wall_values(const Averages *averages, LocalIndex wall, Load load);

// The steps that loads are taken over. They end at the present step.
typedef enum { WINDOW_INITIAL, WINDOW_LAST_STEP, WINDOW_MOVING, WINDOW_AVERAGE } WindowKind;

typedef struct {
    WindowKind kind;
    double steps;
    double length; // s with global stepping, and the steps again with local
} Window;

// The load of a face now. Before the first step it is the pressure of the gas beside it.
Load recent_load(const Averages *averages, LocalIndex wall);
Window recent_window(const Averages *averages);

// That of wall_mean() and loads_mean().
Window mean_window(const Averages *averages);

// The average of a face and its standard error. Before any averaging: the recent load, and NaN.
void wall_mean(const Averages *averages, LocalIndex wall, WallValues *mean, WallValues *error);

// The rest are collective, and fill arrays with an entry for every boundary of the case.

// The averages and their standard errors.
void loads_mean(const Averages *averages, WallTotals *means, WallTotals *errors);

// The averages of each finished batch, one batch after the other. The result belongs to the caller.
WallTotals *loads_by_batch(const Averages *averages);

// The averages over the steps since the last call.
void loads_take_interval(Averages *averages, WallTotals *totals);
