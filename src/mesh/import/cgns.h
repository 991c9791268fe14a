// CGNS: the first base, with structured and unstructured zones. cgns_tree.c reads the file,
// cgns_zone.c takes nodes and elements from it, and cgns_boundaries.c puts faces in groups.
#pragma once

#include "mesh/elements.h"
#include "mesh/import/cgns_tree.h"

// `name` is for messages.
bool cgns_parse(const char *name, const CgnsNode *root, Elements *elements, Error *error);
