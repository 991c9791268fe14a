// A body in its stream, and what can be told of the flow before it is solved.
#pragma once

#include "kinetic/gas.h"
#include "mesh/body/body.h"

typedef struct {
    const char *name; // for messages
    const Body *body; // mended, in metres
    MirrorAxis mirror;
    bool axisymmetric;
    Gas gas;
    Primitive stream;
} Flight;

// Lengths are in metres.
typedef struct {
    Box whole;    // about the body and its image
    double size;  // L, the diagonal of that
    Vec3 heading; // of the stream; 0 if it is at rest
    double mach, path;
    double standoff; // of a bow shock from a blunt nose; infinite in subsonic flow
    double layer;    // the thickness of the boundary layer there
    double margin;   // from the body to the far field
    bool has_thin_shock;
} Forecast;

Forecast flight_forecast(const Flight *flight);

// The area that the mesh's part of the body shows along a unit vector; a metre's, if planar.
double flight_frontal_area(const Flight *flight, Vec3 direction);
