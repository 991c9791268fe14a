// The loads of each face of a wall, with their statistical errors.
#pragma once

#include "solver/loads/averages.h"

// Whether there is a moving free stream to make coefficients with.
bool has_coefficients(const SolverOptions *options);
double dynamic_pressure(const SolverOptions *options); // NaN without one

// The greatest integral of the conductivity over temperature that the given states allow, from a
// wall at this R T; W/m. It is infinite if they allow none.
double conduction_drive(const Gas *gas, const Scales *scales, double wall);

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
    WALL_TEMPERATURE,
    WALL_NUMBER_FLUX,
    WALL_SLIP_X, // from here on they follow from the cell, and have no errors
    WALL_SLIP_Y,
    WALL_SLIP_Z,
    WALL_JUMP,
    WALL_VALUE_COUNT
} WallValue;

typedef struct {
    double of[WALL_VALUE_COUNT];
} WallValues;

static inline Vec3 shear_of(const WallValues *values) {
    return (Vec3){values->of[WALL_SHEAR_X], values->of[WALL_SHEAR_Y], values->of[WALL_SHEAR_Z]};
}

// Over a span of record.h. Before the first step, a wall has the pressure of the gas beside it.
Load span_load(const Averages *averages, LocalIndex wall, int span);
double span_wall_theta(const Averages *averages, LocalIndex wall, int span);
WallValues wall_values(const Averages *averages, LocalIndex wall, int span);

// The steps that loads are taken over. They end at the present step.
typedef enum { WINDOW_INITIAL, WINDOW_LAST_STEP, WINDOW_MOVING, WINDOW_AVERAGE } WindowKind;

typedef struct {
    WindowKind kind;
    double steps;
    double length; // s with global stepping, and the steps again with local
} Window;

// Those of SPAN_RECENT and SPAN_MEAN.
Window recent_window(const Averages *averages);
Window mean_window(const Averages *averages);

// The average of a face and its standard error. Before any averaging: the recent load, and NaN.
void wall_mean(const Averages *averages, LocalIndex wall, WallValues *mean, WallValues *error);
