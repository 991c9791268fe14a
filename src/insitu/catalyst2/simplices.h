// Cuts a dataset into cells of one shape, for a ParaView that takes no mixture.
#pragma once

#include "output/dataset.h"

// Solids become tetrahedra and quadrilaterals triangles, on the same points, and each repeats its
// cell's values. A face is cut along the diagonal from its least corner, by position, so that two
// cells agree on it, whichever ranks or channels hold them. Release the result.
Dataset cut_into_simplices(const Dataset *whole);
