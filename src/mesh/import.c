#include "mesh/import.h"

#include "base/files.h"
#include "base/machine.h"
#include "base/process.h"
#include "base/text.h"
#include "mesh/import/cgns.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { ENV_NOT_FOUND = 127 }; // the status of `env` when it finds no such program

// Far above real use: a mesh this large has some 500 million cells.
static const size_t most_bytes = (size_t)64 << 30;

static bool read_cgns(const char *path, Elements *elements, Error *error) {
    CgnsNode root = {0};
    bool read = cgns_tree_read(path, &root, error) && cgns_parse(path, &root, elements, error);
    cgns_tree_release(&root);
    return read;
}

static bool read_elements(const char *path, const char *name, Elements *elements, Error *error) {
    if (text_ends_with(path, ".cgns"))
        return read_cgns(path, elements, error);
    size_t size, room = memory_available() / 2;
    char *bytes = file_read(path, room < most_bytes ? room : most_bytes, &size);
    if (!bytes)
        return refuse(error, "%s: cannot read the mesh (%s); %s", name, strerror(errno),
                      errno == EFBIG ? "it must be under 64 GiB, and under half of the free memory"
                                     : "check the path");
    bool read =
        (text_ends_with(path, ".su2") ? su2_parse : msh_parse)(name, bytes, size, elements, error);
    free(bytes);
    return read;
}

// Reads the file at `path`, and blames faults on `name`.
static bool read_mesh(const char *path, const char *name, Mesh *mesh, Error *error) {
    Elements elements = {0};
    bool read =
        read_elements(path, name, &elements, error) && mesh_connect(name, &elements, mesh, error);
    if (read && elements.curved)
        printf("note: %s has second-order elements; only their corners are used\n", name);
    elements_release(&elements);
    return read;
}

static bool has_word(const char *script, const char *word) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    for (const char *at = strstr(script, word); at && *word; at = strstr(at + 1, word))
        if ((at == script || !strchr(letters, at[-1])) && strspn(at, letters) == strlen(word))
            return true;
    return false;
}

size_t mesh_stray_parameter(const MeshSource *source) {
    char *script = text_ends_with(source->path, ".geo") ? file_text(source->path) : NULL;
    size_t known = 0;
    while (script && known < source->parameter_count &&
           (has_word(script, source->parameters[known].name) || has_word(script, "Include")))
        known++;
    free(script);
    return known;
}

static bool run_gmsh(const MeshSource *source, const char *output, Error *error) {
    // Gmsh reads the options that a user has saved from its home, and they would change the mesh.
    const char *fixed[] = {"env",   "GMSH_HOME=/dev/null",
                           "gmsh",  source->path,
                           "-3",    "-format",
                           "msh41", "-bin",
                           "-v",    "1",
                           "-nt",   "1",
                           "-o",    output};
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
    if (status == PROCESS_NOT_FOUND || status == ENV_NOT_FOUND) {
        error_record(error, STATUS_BAD_INPUT,
                     "%s: a .geo file needs Gmsh on PATH; install it (apt install gmsh), or give a "
                     ".msh file",
                     source->path);
    } else if (status != 0 || complaint) {
        const char *cause = complaint ? complaint + strcspn(complaint, ":") : printed;
        cause += strspn(cause, ": ");
        cause = *cause ? cause : "it crashed";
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
        return read_mesh(source->path, source->path, mesh, error);
    const char *folder = getenv("TMPDIR");
    char *scratch = text_format("%s/augkwp-XXXXXX.msh", folder && *folder ? folder : "/tmp");
    int descriptor = mkstemps(scratch, (int)strlen(".msh"));
    bool imported =
        descriptor >= 0 || fail(error, "%s: cannot write (%s); set TMPDIR to a writable folder",
                                scratch, strerror(errno));
    if (imported) {
        close(descriptor);
        imported =
            run_gmsh(source, scratch, error) && read_mesh(scratch, source->path, mesh, error);
        unlink(scratch);
    }
    free(scratch);
    return imported;
}
