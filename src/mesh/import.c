#include "mesh/import.h"

#include "base/files.h"
#include "base/process.h"
#include "base/text.h"
#include "mesh/elements.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

// Reads the MSH file at `path`, and blames faults on `name`.
static bool read_msh(const char *path, const char *name, Mesh *mesh, Error *error) {
    size_t size;
    char *bytes = file_read(path, &size);
    if (!bytes)
        return refuse(error, "%s: cannot read the mesh (%s)", name, strerror(errno));
    Elements elements = {0};
    bool read = msh_parse(name, bytes, size, &elements, error);
    free(bytes);
    read = read && mesh_connect(name, &elements, mesh, error);
    if (read && elements.curved)
        printf("note: %s has second-order elements; only their corners are used\n", name);
    elements_release(&elements);
    return read;
}

static bool run_gmsh(const MeshSource *source, const char *output, Error *error) {
    const char *fixed[] = {"gmsh", source->path, "-3",  "-format", "msh41", "-bin",
                           "-v",   "1",          "-nt", "1",       "-o",    output};
    ARRAY(char *) arguments = {0};
    for (size_t i = 0; i < LENGTH(fixed); i++)
        PUSH(arguments, text_copy(fixed[i]));
    for (size_t i = 0; i < source->parameter_count; i++) {
        PUSH(arguments, text_copy("-setnumber"));
        PUSH(arguments, text_copy(source->parameters[i].name));
        PUSH(arguments, text_format("%.17g", source->parameters[i].value));
    }
    PUSH(arguments, NULL);
    char *printed;
    int status = process_run((const char *const *)arguments.items, &printed);
    const char *complaint = strstr(printed, "Error");
    if (status == PROCESS_NOT_FOUND) {
        error_record(error, STATUS_BAD_INPUT,
                     "%s: a .geo file needs Gmsh on PATH; install it (apt install gmsh), or give a "
                     ".msh file",
                     source->path);
    } else if (status != 0 || complaint) {
        const char *cause = complaint ? complaint + strcspn(complaint, ":") : printed;
        cause += strspn(cause, ": ");
        error_record(error, STATUS_BAD_INPUT,
                     "%s: Gmsh cannot mesh it: %.*s; open it in Gmsh to mend it", source->path,
                     (int)strcspn(cause, "\n"), cause);
    }
    bool meshed = status == 0 && !complaint;
    free(printed);
    for (size_t i = 0; i < arguments.count; i++)
        free(arguments.items[i]);
    free(arguments.items);
    return meshed;
}

bool mesh_import(const MeshSource *source, Mesh *mesh, Error *error) {
    if (!text_ends_with(source->path, ".geo"))
        return read_msh(source->path, source->path, mesh, error);
    const char *folder = getenv("TMPDIR");
    char *scratch = text_format("%s/augkwp-XXXXXX.msh", folder && *folder ? folder : "/tmp");
    int descriptor = mkstemps(scratch, (int)strlen(".msh"));
    bool imported =
        descriptor >= 0 || fail(error, "%s: cannot write (%s); set TMPDIR to a writable folder",
                                scratch, strerror(errno));
    if (imported) {
        close(descriptor);
        imported = run_gmsh(source, scratch, error) && read_msh(scratch, source->path, mesh, error);
        unlink(scratch);
    }
    free(scratch);
    return imported;
}
