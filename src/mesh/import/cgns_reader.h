// What the files of the CGNS reader share.
#pragma once

#include "mesh/import/cgns_tree.h"
#include "mesh/vertex_lists.h"

typedef struct {
    const char *name;
    size_t first, end; // in Elements.elements
} CgnsSection;

typedef struct {
    const CgnsNode *node;
    bool structured;
    int axes;              // how many indices a vertex has
    GlobalIndex extent[3]; // vertices along each; 1 beyond `axes`
    GlobalIndex first_node, node_count;
    ARRAY(CgnsSection) sections;
} CgnsZone;

typedef struct {
    const char *name;
    const CgnsNode *base;
    double version;
    ARRAY(CgnsZone) zones;
    Elements *out;
    Error *error;
} CgnsReader;

// Refuses the file unless `sound`, blaming a part of a zone.
static inline bool cgns_expect(const CgnsReader *r, const CgnsZone *zone, const char *part,
                               bool sound) {
    return sound ||
           refuse(r->error,
                  "%s: in zone '%s', '%s' is missing, or its sizes or indices are wrong; export "
                  "the mesh again",
                  r->name, zone->node->name, part);
}

// True if the node has `count` values or more, and those are whole numbers from `least` to `most`.
bool cgns_has_indices(const CgnsNode *node, size_t count, GlobalIndex least, GlobalIndex most);

// No index of a sound file is greater, and sums of a few such do not overflow.
#define CGNS_MOST_INDEX (INT64_C(1) << 52)

// Adds the zone's nodes and elements, given `zone->node`, and fills in the rest of `zone`.
bool cgns_read_zone(CgnsReader *r, CgnsZone *zone);

// Adds the cells, or the faces, between two vertices of a structured zone. Indices begin at 1.
void cgns_add_lattice(Elements *out, const CgnsZone *zone, const GlobalIndex low[3],
                      const GlobalIndex high[3], int32_t group);

// Puts the faces of all zones in groups. `twins` is from elements_twins().
bool cgns_read_boundaries(CgnsReader *r, const GlobalIndex *twins);
