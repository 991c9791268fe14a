// The passes of isotropic remeshing (Botsch and Kobbelt 2004), with a size at each vertex (Dunyach
// et al. 2013). CGAL has them for one size only before its release 6. None folds a triangle over,
// or cuts a tight fillet.
#pragma once

#include "mesh/body/surface/guide.h"

typedef struct {
    Fabric fabric;
    Guide guide;
    MirrorAxis mirror;
    bool polishing; // flips and moves serve only the least angle, and no longer the valence
    Indices ring;   // scratch
} Rework;

// Each returns how many edges it changed.
size_t split_long_edges(Rework *work);
size_t collapse_short_edges(Rework *work);
size_t flip_edges(Rework *work);

// Splits a line across from a vertex of another line close by, so that the long triangles of a thin
// panel's rim have no blunt angle.
size_t match_rims(Rework *work);

void relax_vertices(Rework *work);
