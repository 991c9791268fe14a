// The nodes of a CGNS file that describe its mesh, in memory. They are read through the library's
// low-level calls, which unlike its mid-level ones take files of any version, as ADF or HDF5.
#pragma once

#include "base/error.h"
#include "base/memory.h"

enum { CGNS_NAME_SIZE = 33 };

typedef struct CgnsNode {
    char name[CGNS_NAME_SIZE], label[CGNS_NAME_SIZE];
    double *values; // integers too: any index that fits in memory is exact
    size_t count;   // of values
    char *text;     // null unless the node holds characters
    ARRAY(struct CgnsNode) children;
} CgnsNode;

// Reads the version and the first base. Release `root` whether or not this succeeds.
bool cgns_tree_read(const char *path, CgnsNode *root, Error *error);

void cgns_tree_release(CgnsNode *node);

// The first child with this label, or with this name. Null if there is none, or no parent.
const CgnsNode *cgns_labelled(const CgnsNode *parent, const char *label);
const CgnsNode *cgns_named(const CgnsNode *parent, const char *name);

// Empty if there is no node, or it holds no text.
static inline const char *cgns_text(const CgnsNode *node) {
    return node && node->text ? node->text : "";
}
