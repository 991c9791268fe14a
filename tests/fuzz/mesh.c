// Any bytes as a Gmsh or SU2 file.
#include "input.h"
#include "mesh/import.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *path = size > 0 && bytes[0] == '$' ? "input.msh" : "input.su2";
    write_input(path, bytes, size);
    Mesh mesh = {0};
    Error error = {0};
    require_verdict(mesh_import(&(MeshSource){path}, &mesh, &error), &error);
    mesh_release(&mesh);
    return 0;
}
