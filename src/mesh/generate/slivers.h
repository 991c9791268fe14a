// Rids a mesh of the flat tetrahedra that a mesher leaves on a surface which it must keep.
#pragma once

#include "mesh/elements.h"

// Works on the elements from `first` on, which are all tetrahedra, and keeps their boundary. The
// nodes are numbered from 0 in order, and stay so.
void break_slivers(Elements *elements, size_t first);
