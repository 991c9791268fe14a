// A mean flow with its mesh, whole, on one process: what the next mesh is made from.
#pragma once

#include "mesh/box_tree.h"
#include "solver/solver.h"

typedef struct {
    Primitive state;
    double particle_ratio;
    double layer;  // m: the thickness of the boundary layer, in a cell at a wall; 0 elsewhere
    Makeup makeup; // of a real gas
} FlowSample;

typedef struct {
    Mesh mesh;
    bool axisymmetric;
    FlowSample *samples;
    CellGeometry *geometry;
    struct CellPlanes *planes;
    BoxTree cells, walls; // the second is of `wall_cells`
    ARRAY(size_t) wall_cells;
} FlowMap;

// This rank's cells, with a group and a patch for each boundary of the case. Release it.
Mesh solver_mesh(const Solver *solver);

// Those of this rank's cells; the result belongs to the caller. Collective.
FlowSample *flow_samples(const Solver *solver);

// Takes over this rank's part of a mesh and its samples. Only rank 0 gets a map; release it on all.
// Collective.
void flow_map_gather(FlowMap *map, Team team, Mesh *mesh, FlowSample *samples, bool axisymmetric);
void flow_map_release(FlowMap *map);

// The cell that holds a point, or else a nearest one.
size_t flow_map_locate(const FlowMap *map, Vec3 point);

// The thickness of the boundary layer at the nearest wall; infinite if there is none.
double flow_map_layer(const FlowMap *map, Vec3 point);

// How much the flow, or its division into wave and particles, differs between two samples. It is 1
// for a factor of e in density or temperature.
double flow_difference(const FlowSample *a, const FlowSample *b);
