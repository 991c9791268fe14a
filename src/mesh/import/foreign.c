#include "mesh/import/foreign.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define HDF5_SIGNATURE "\x89HDF\r\n"
#define ENDINGS_READ ".geo, .msh (Gmsh), .su2 and .cgns"

static const char convert[] = "convert it, as only " ENDINGS_READ " are read",
                  as_body[] = "give it as `mesh.body`, and the gas round it is meshed for you";

// clang-format off
static const struct {
    const char *beginning, *endings[5], *what, *cure;
} formats[] = {
    {"\x1f\x8b", {".gz", ".zip", ".bz2", ".xz"}, "compressed", "unpack it"},
    {"solid", {".stl"}, "an STL surface", as_body},
    {"ply", {".ply", ".obj"}, "a surface", as_body},
    {NULL, {".off", ".tri"}, "a surface", "convert it to STL, and give that as `mesh.body`"},
    {NULL, {".surf"}, "a SPARTA surface", as_body},
    {"ISO-10303", {".step", ".stp", ".iges", ".igs", ".brep"}, "a CAD model", as_body},
    {"(", {".cas"}, "a Fluent mesh", convert},
    {NULL, {".xyz", ".x", ".p3d", ".p2dfmt", ".p3dfmt"}, "a Plot3D grid", convert},
    {"# vtk", {".vtk", ".vtu"}, "a VTK file", convert},
    {"NDIME", {NULL}, "an SU2 mesh", "give it the ending .su2"},
    {"\xc0\xa8\xa3\xa9" "ADF", {NULL}, "a CGNS file", "give it the ending .cgns"},
    {HDF5_SIGNATURE, {NULL}, "an HDF5 file that `augkwp mesh` did not write",
     "if it is CGNS, give it the ending .cgns; otherwise convert it, as only " ENDINGS_READ
     " are read"},
};
// clang-format on

static bool begins(const char *text, const char *beginning) {
    return beginning && strncmp(text, beginning, strlen(beginning)) == 0;
}

static bool is_left_to_its_reader(const char *path, const char *head) {
    if (text_ends_with(path, ".h5")) // ours begin with their seal
        return !begins(head, HDF5_SIGNATURE);
    return text_ends_with(path, ".geo") || text_ends_with(path, ".su2") ||
           text_ends_with(path, ".cgns") || *head == '$';
}

bool mesh_check_format(const char *path, Error *error) {
    if (path_is_folder(path))
        return refuse(error, "%s: is a folder; give a mesh file: " ENDINGS_READ " are read", path);
    char bytes[BUFSIZ] = "";
    FILE *stream = path_is_file(path) ? fopen(path, "rb") : NULL; // a pipe can be read only once
    if (!stream)
        return true;
    size_t size = fread(bytes, 1, sizeof bytes - 1, stream);
    fclose(stream);
    const char *head = bytes + (begins(bytes, "\xef\xbb\xbf") ? 3 : 0);
    head += strspn(head, " \t\r\n");
    if (size == 0)
        return refuse(error, "%s: is empty; copy or export the mesh again", path);
    if ((*head == '$' || text_ends_with(path, ".su2")) && strchr(head, '\r') &&
        !strchr(bytes, '\n'))
        return refuse(error, "%s: its lines end in CR alone; save it with LF or CRLF", path);
    if (head == bytes + size || is_left_to_its_reader(path, head))
        return true;
    for (size_t f = 0; f < LENGTH(formats); f++) {
        bool found = begins(head, formats[f].beginning);
        for (size_t e = 0; e < LENGTH(formats[f].endings) && formats[f].endings[e]; e++)
            found |= text_ends_with(path, formats[f].endings[e]);
        if (found)
            return refuse(error, "%s: is %s; %s", path, formats[f].what, formats[f].cure);
    }
    return text_ends_with(path, ".msh") ||
           refuse(error, "%s: is in no known format; %s", path, convert);
}
