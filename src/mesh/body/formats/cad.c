// STEP, IGES and BREP, whose faces Gmsh covers with triangles.
#include "base/files.h"
#include "base/text.h"
#include "mesh/body/formats/formats.h"
#include "mesh/gmsh.h"

#include <string.h>

// An edge spans 4 degrees of a curve, which leaves room for the longer ones that the mesher makes.
// The least size keeps a fine fillet from taking millions of triangles.
static const char script[] =
    "SetFactory(\"OpenCASCADE\");\n"
    "Merge \"%s\";\n"
    "span = Sqrt((General.MaxX - General.MinX)^2 +\n"
    "  (General.MaxY - General.MinY)^2 + (General.MaxZ - General.MinZ)^2);\n"
    "Mesh.MeshSizeFromCurvature = 90;\n"
    "Mesh.MeshSizeExtendFromBoundary = 0;\n"
    "Mesh.MeshSizeFromPoints = 0;\n"
    "Mesh.MeshSizeMax = span / 30;\n"
    "Mesh.MeshSizeMin = span / 3000;\n";

static const double millimetre = 1e-3; // what OpenCASCADE converts STEP and IGES to

const char *cad_ending(Scanner in) {
    enum { IGES_SECTION_COLUMN = 72 };
    if (in.end - in.at > IGES_SECTION_COLUMN + 8 && in.at[IGES_SECTION_COLUMN] == 'S' &&
        strspn(in.at + IGES_SECTION_COLUMN + 1, " 0") == 6 && in.at[IGES_SECTION_COLUMN + 7] == '1')
        return ".iges";
    Word word = scan_first_word(&in);
    if (strncmp(word.start, "ISO-10303-21", strlen("ISO-10303-21")) == 0)
        return ".step";
    return word_is(word, "dbrep_drawableshape") || word_is(word, "cascade") ? ".brep" : NULL;
}

// In metres. A file in inches also lists the millimetre or the metre, to define the inch by.
static double step_unit(const char *text) {
    static const struct {
        const char *mark;
        double unit;
    } units[] = {{"'INCH'", 0.0254}, {"'FOOT'", 0.3048}, {".MILLI.", 1e-3}, {".CENTI.", 1e-2},
                 {".MICRO.", 1e-6},  {".KILO.", 1e3},    {".METRE.", 1}};
    size_t best = LENGTH(units);
    for (const char *at = text; (at = strstr(at, "LENGTH_UNIT")); at++) {
        const char *start = at;
        while (start > text && *start != ';')
            start--;
        at += strcspn(at, ";") - 1;
        char *entity = text_format("%.*s", (int)lesser((double)(at - start), BUFSIZ), start);
        for (size_t u = 0; u < best; u++)
            if (strcasestr(entity, units[u].mark))
                best = u;
        free(entity);
    }
    return best < LENGTH(units) ? units[best].unit : millimetre;
}

// Gmsh gets a copy, since it goes by the ending, and since a script cannot hold every path.
static bool triangulate(const Scanner *in, const char *ending, Elements *elements) {
    char *folder = scratch_create(in->error);
    if (!folder)
        return false;
    char *path = text_format("%s/model%s", folder, ending), *text = text_format(script, path);
    Draft copy;
    bool meshed = draft_open(&copy, path, in->error);
    if (meshed) {
        fwrite(in->at, 1, (size_t)(in->end - in->at), copy.stream);
        meshed =
            draft_commit(&copy, in->error) && gmsh_mesh(in->name, text, 2, elements, in->error);
    }
    if (!meshed && in->error->status == STATUS_BAD_INPUT && strstr(in->error->message, folder))
        error_record(in->error, STATUS_BAD_INPUT,
                     "%s: Gmsh cannot read it; copy or export it again, or export it as STL",
                     in->name);
    free(text);
    scratch_remove(folder);
    return meshed;
}

static void add_triangles(Heap *heap, Elements *elements, double factor) {
    Node *nodes = elements->nodes.items;
    sort(nodes, elements->nodes.count, sizeof *nodes, compare_indices);
    for (size_t i = 0; i < elements->nodes.count; i++)
        heap_add_point(heap, scale(factor, nodes[i].position));
    for (size_t i = 0; i < elements->elements.count && nodes; i++) {
        const Element *element = &elements->elements.items[i];
        if (element->shape != SHAPE_TRIANGLE)
            continue;
        uint32_t corners[3];
        for (int k = 0; k < 3; k++) {
            const Node *node = bsearch(&element->nodes[k], nodes, elements->nodes.count,
                                       sizeof *nodes, compare_indices);
            if (!node)
                scanner_refuse(&heap->in, "Gmsh left out a node; export the body as STL");
            corners[k] = node ? (uint32_t)(node - nodes) : 0;
        }
        heap_add_facet(heap, corners[0], corners[1], corners[2]);
    }
}

void read_cad(Heap *heap, const char *ending) {
    double unit = strcmp(ending, ".step") == 0   ? step_unit(heap->in.at)
                  : strcmp(ending, ".iges") == 0 ? millimetre
                                                 : 0;
    Elements elements = {0};
    heap->in.failed = !triangulate(&heap->in, ending, &elements);
    if (!heap->in.failed)
        add_triangles(heap, &elements, unit > 0 ? millimetre / unit : 1);
    heap->body->unit = unit;
    elements_release(&elements);
}
