// How builds of ParaView differ, as far as both modules must know. Also read by the C++ module.
#pragma once

#include "output/dataset.h"

// Each rank of such a ParaView takes itself for the only one, and would draw its own cells alone.
#define PARAVIEW_LACKS_MPI                                                                         \
    "this ParaView was built without MPI, and would draw only one rank's cells; run on one rank, " \
    "or with --set insitu.ranks=1, so that one rank alone renders"

enum { WEDGE_TYPE = 13 };

// In a Dataset, a wedge's first triangle faces away from its second. From VTK 9.7, which ParaView
// 6.2 has, it must face toward it.
static inline bool vtk_turns_wedges(int major, int minor) {
    return major > 9 || (major == 9 && minor >= 7);
}

// `connectivity` is a copy of the dataset's.
static inline void turn_wedges(const Dataset *dataset, int64_t *connectivity) {
    static const int turned[6] = {0, 2, 1, 3, 5, 4};
    for (size_t i = 0; i < dataset->cell_count; i++)
        for (int k = 0; k < 6 && dataset->types[i] == WEDGE_TYPE; k++)
            connectivity[dataset->offsets[i] + k] =
                dataset->connectivity[dataset->offsets[i] + turned[k]];
}
