#include "mesh/import/cgns.h"

#include "mesh/import/cgns_reader.h"
#include "mesh/weld.h"

#include <string.h>

// By name, as the library's mid-level calls number them.
static int compare_zones(const void *a, const void *b) {
    return strcmp(((const CgnsZone *)a)->node->name, ((const CgnsZone *)b)->node->name);
}

static bool read_zones(CgnsReader *r) {
    for (size_t i = 0; i < r->base->children.count; i++)
        if (strcmp(r->base->children.items[i].label, "Zone_t") == 0)
            PUSH(r->zones, (CgnsZone){&r->base->children.items[i]});
    sort(r->zones.items, r->zones.count, sizeof(CgnsZone), compare_zones);
    for (size_t z = 0; z < r->zones.count; z++)
        if (!cgns_read_zone(r, &r->zones.items[z]))
            return false;
    return r->zones.count > 0 ||
           refuse(r->error, "%s: its first base, '%s', has no zones; export the mesh alone",
                  r->name, r->base->name);
}

// One unstructured zone has its connections in its node numbers. Blocks meet only by place.
static GlobalIndex *find_twins(const CgnsReader *r) {
    if (r->zones.count > 1 || r->zones.items[0].structured)
        return elements_twins(r->out);
    GlobalIndex *twins = NEW(GlobalIndex, r->out->nodes.count);
    for (size_t i = 0; i < r->out->nodes.count; i++)
        twins[i] = (GlobalIndex)i;
    return twins;
}

bool cgns_parse(const char *name, const CgnsNode *root, Elements *elements, Error *error) {
    const CgnsNode *version = cgns_labelled(root, "CGNSLibraryVersion_t");
    CgnsReader r = {name, cgns_labelled(root, "CGNSBase_t"),
                    version && version->count ? version->values[0] : 0, .out = elements,
                    .error = error};
    elements->group_word = "boundary condition";
    if (!r.base)
        return refuse(error, "%s: holds no CGNS base; export the mesh as CGNS", name);
    if (!cgns_has_indices(r.base, 2, 2, 3))
        return refuse(error, "%s: its cells are neither 2D nor 3D; export a mesh of the gas", name);
    bool read = read_zones(&r);
    if (read && elements_dimension(elements) >= 2) {
        GlobalIndex *twins = find_twins(&r);
        read = cgns_read_boundaries(&r, twins);
        if (read)
            elements_weld(elements, twins);
        free(twins);
    }
    for (size_t z = 0; z < r.zones.count; z++)
        free(r.zones.items[z].sections.items);
    free(r.zones.items);
    return read;
}
