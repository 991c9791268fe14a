#include "mesh/gmsh.h"

#include "base/files.h"
#include "base/machine.h"
#include "base/process.h"
#include "base/text.h"

#include <errno.h>
#include <string.h>

enum { ENV_NOT_FOUND = 127 }; // the status of `env` when it finds no such program

static bool judge(const char *name, int status, const char *printed, Error *error) {
    if (status == PROCESS_NOT_FOUND || status == ENV_NOT_FOUND)
        return refuse(
            error, "%s: %s needs Gmsh on PATH; install it (apt install gmsh), or give a .msh file",
            name, text_ends_with(name, ".geo") ? "a .geo file" : "meshing it");
    const char *complaint = strstr(printed, "Error");
    if (status == 0 && !complaint)
        return true;
    const char *cause = complaint ? complaint + strcspn(complaint, ":") : printed;
    cause += strspn(cause, ": ");
    cause = *cause ? cause : "it crashed";
    return refuse(error, "%s: Gmsh cannot mesh it: %.*s; open it in Gmsh to mend it", name,
                  (int)strcspn(cause, "\n"), cause);
}

static bool run(const char *name, const char *path, int dimension, const char *const *options,
                const char *output, Error *error) {
    const char flag[] = {'-', (char)('0' + dimension), '\0'};
    // Gmsh reads the options that a user has saved from its home, and they would change the mesh.
    const char *fixed[] = {"env",     "GMSH_HOME=/dev/null",
                           "gmsh",    path,
                           flag,      "-bin",
                           "-format", "msh41",
                           "-v",      "1",
                           "-nt",     "1",
                           "-o",      output};
    ARRAY(const char *) arguments = {0};
    for (size_t i = 0; i < LENGTH(fixed); i++)
        PUSH(arguments, fixed[i]);
    for (size_t i = 0; options[i]; i++)
        PUSH(arguments, options[i]);
    PUSH(arguments, NULL);
    char *printed;
    int status = process_run(arguments.items, &printed);
    bool meshed = judge(name, status, printed, error);
    free(printed);
    free(arguments.items);
    return meshed;
}

static bool read_result(const char *name, const char *path, Elements *elements, Error *error) {
    size_t size;
    char *bytes = file_read(path, memory_available() / 2, &size);
    if (!bytes)
        return refuse(error, "%s: cannot read the mesh that Gmsh made (%s); %s", name,
                      strerror(errno),
                      errno == EFBIG ? "it must be under half of the free memory"
                                     : "check the free space in TMPDIR");
    bool read = msh_parse(name, bytes, size, elements, error);
    free(bytes);
    return read;
}

bool gmsh_mesh_file(const char *name, const char *path, int dimension, const char *const *options,
                    Elements *elements, Error *error) {
    char *folder = scratch_create(error);
    if (!folder)
        return false;
    char *output = text_format("%s/mesh.msh", folder);
    bool meshed = run(name, path, dimension, options, output, error) &&
                  read_result(name, output, elements, error);
    free(output);
    scratch_remove(folder);
    return meshed;
}

bool gmsh_mesh(const char *name, const char *script_text, int dimension, Elements *elements,
               Error *error) {
    char *folder = scratch_create(error);
    if (!folder)
        return false;
    char *path = text_format("%s/script.geo", folder);
    Draft script;
    bool meshed = draft_open(&script, text_copy(path), error);
    if (meshed) {
        fprintf(script.stream, "%s\n", script_text); // Gmsh ignores a last line without its end
        meshed = draft_commit(&script, error) &&
                 gmsh_mesh_file(name, path, dimension, (const char *[]){NULL}, elements, error);
    }
    free(path);
    scratch_remove(folder);
    return meshed;
}
