// Any bytes as changes to a sound CGNS file. They are made to its tree in memory, since damage to
// the file's own bytes would try the library and seldom reach our code.
#include "mesh/import/cgns.h"
#include "input.h"

#include <glob.h>
#include <string.h>

typedef ARRAY(CgnsNode) Trees;
typedef ARRAY(CgnsNode *) Nodes;

typedef struct {
    uint8_t kind, place, value;
} Change;

static const char *const words[] = {
    "",           "Structured",   "Unstructured", "Vertex",         "FaceCenter",
    "EdgeCenter", "CellCenter",   "IFaceCenter",  "JFaceCenter",    "KFaceCenter",
    "PointRange", "PointList",    "ElementRange", "ElementList",    "BCWall",
    "BCInflow",   "FamilyName_t", "Rind_t",       "GridLocation_t", "NormalizedByDimensional"};
static const double extremes[] = {0.5, -1, 1e-310, 1e-9, 3e9, 4e15, 1e19, 1e300, INFINITY, NAN};

static Trees read_samples(void) {
    Trees samples = {0};
    glob_t found;
    require(glob("*.cgns", 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        CgnsNode root = {0};
        require(cgns_tree_read(found.gl_pathv[i], &root, &(Error){0}));
        PUSH(samples, root);
    }
    globfree(&found);
    return samples;
}

// Arrays have no padding, so that the sanitiser sees any read past their end.
static void keep_values(CgnsNode *node, const double *values, size_t count) {
    node->values = count ? malloc(count * sizeof *values) : NULL;
    node->count = count;
    require(node->values || count == 0);
    for (size_t i = 0; node->values && i < count; i++)
        node->values[i] = values[i];
}

static CgnsNode copy_tree(const CgnsNode *node) {
    CgnsNode copy = {.text = node->text ? strdup(node->text) : NULL};
    memcpy(copy.name, node->name, sizeof copy.name);
    memcpy(copy.label, node->label, sizeof copy.label);
    keep_values(&copy, node->values, node->count);
    for (size_t i = 0; i < node->children.count; i++) {
        CgnsNode child = copy_tree(&node->children.items[i]);
        PUSH(copy.children, child);
    }
    return copy;
}

static void list_nodes(CgnsNode *node, Nodes *nodes) {
    PUSH(*nodes, node);
    for (size_t i = 0; i < node->children.count; i++)
        list_nodes(&node->children.items[i], nodes);
}

static void make_change(Change change, CgnsNode *node) {
    enum { SET, NUDGE, EXTREME, SHORTEN, TEXT, NAME, LABEL, KINDS };
    const char *word = words[change.value % LENGTH(words)];
    double unused = 0, *old = node->values;
    double *value = node->count ? &old[change.place % node->count] : &unused;
    switch (change.kind % KINDS) {
    case SET:
        *value = change.value;
        break;
    case NUDGE:
        *value += change.value % 2 ? 1 : -1;
        break;
    case EXTREME:
        *value = extremes[change.value % LENGTH(extremes)];
        break;
    case SHORTEN:
        keep_values(node, old, change.place % (node->count + 1));
        free(old);
        break;
    case TEXT:
        free(node->text);
        node->text = strdup(word);
        break;
    default:
        snprintf(change.kind % KINDS == NAME ? node->name : node->label, CGNS_NAME_SIZE, "%s",
                 word);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static Trees samples;
    if (samples.count == 0)
        samples = read_samples();
    if (size == 0 || samples.count == 0)
        return 0;
    CgnsNode root = copy_tree(&samples.items[bytes[0] % samples.count]);
    Nodes nodes = {0};
    list_nodes(&root, &nodes);
    for (const uint8_t *at = bytes + 1; bytes + size - at >= 4; at += 4) // a node, and a change
        make_change((Change){at[1], at[2], at[3]}, nodes.items[at[0] % nodes.count]);
    Elements elements = {0};
    Mesh mesh = {0};
    Error error = {0};
    require_verdict(cgns_parse("input", &root, &elements, &error) &&
                        mesh_connect("input", &elements, &mesh, &error),
                    &error);
    mesh_release(&mesh);
    elements_release(&elements);
    free(nodes.items);
    cgns_tree_release(&root);
    return 0;
}
