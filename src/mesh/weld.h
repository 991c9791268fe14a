// Joins nodes that coincide, as those of neighbouring blocks do. Tags must be the nodes' indices.
#pragma once

#include "mesh/elements.h"

// For each node, the one that stands for all at its place. The result belongs to the caller.
GlobalIndex *elements_twins(const Elements *elements);

// Replaces each node by its twin. A group's face that ends up between two cells keeps its side.
void elements_weld(Elements *elements, const GlobalIndex *twins);
