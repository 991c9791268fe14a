// Layers of prisms or quadrilaterals along a wall's rails.
#pragma once

#include "mesh/elements.h"
#include "mesh/generate/rails.h"

// The heights that one rail is to have. Cells grow from the wall, are even up to the shock, and
// grow again beyond it.
typedef struct {
    double first; // of the wall's cell
    double shock;
} Column;

// What all columns share, so that a shock lies between the same two layers everywhere.
typedef struct {
    int inner;     // layers below the shock; with none, there are no layers at all
    int outer;     // and beyond it
    double even;   // the height of the even cells, over that of the shock
    double growth; // of the outer ones
} Layering;

// The height of a column's top over that of its shock.
double layering_top(Layering layering);

// The inner layers that a column needs, if its cells are to grow by `growth` at most.
int layers_needed(Column column, double even, double growth);

// Lowers the columns until the layers are sound, keep clear of each other, and stay in `room`. Adds
// their nodes, numbered from 0 with the wall's first, and their cells. `tops` gets the node at the
// top of each rail.
void layers_grow(const Rails *rails, const Column *columns, Layering layering, Box room,
                 Elements *elements, GlobalIndex *tops);
