#include "mesh/import.h"

#include "base/files.h"
#include "base/machine.h"
#include "base/text.h"
#include "mesh/gmsh.h"
#include "mesh/import/cgns.h"

#include <errno.h>
#include <string.h>

// Far above real use: a mesh this large has some 500 million cells.
static const size_t most_bytes = (size_t)64 << 30;

static bool read_cgns(const char *path, Elements *elements, Error *error) {
    CgnsNode root = {0};
    bool read = cgns_tree_read(path, &root, error) && cgns_parse(path, &root, elements, error);
    cgns_tree_release(&root);
    return read;
}

static bool read_elements(const char *path, Elements *elements, Error *error) {
    if (text_ends_with(path, ".cgns"))
        return read_cgns(path, elements, error);
    size_t size, room = memory_available() / 2;
    char *bytes = file_read(path, room < most_bytes ? room : most_bytes, &size);
    if (!bytes)
        return refuse(error, "%s: cannot read the mesh (%s); %s", path, strerror(errno),
                      errno == EFBIG ? "it must be under 64 GiB, and under half of the free memory"
                                     : "check the path");
    bool read =
        (text_ends_with(path, ".su2") ? su2_parse : msh_parse)(path, bytes, size, elements, error);
    free(bytes);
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

static bool mesh_script(const MeshSource *source, Elements *elements, Error *error) {
    ARRAY(char *) options = {0};
    for (size_t i = 0; i < source->parameter_count; i++) {
        PUSH(options, text_copy("-setnumber"));
        PUSH(options, text_copy(source->parameters[i].name));
        PUSH(options, text_format("%.17g", source->parameters[i].value));
    }
    PUSH(options, NULL);
    bool meshed = gmsh_mesh_file(source->path, source->path, 3, (const char *const *)options.items,
                                 elements, error);
    for (size_t i = 0; i < options.count; i++)
        free(options.items[i]);
    free(options.items);
    return meshed;
}

bool mesh_import(const MeshSource *source, Mesh *mesh, Error *error) {
    const char *path = source->path;
    Elements elements = {0};
    bool read = (text_ends_with(path, ".geo") ? mesh_script(source, &elements, error)
                                              : read_elements(path, &elements, error)) &&
                mesh_connect(path, &elements, mesh, error);
    if (read && elements.curved)
        printf("note: %s has second-order elements; only their corners are used\n", path);
    elements_release(&elements);
    return read;
}
