// Tells a body's format by its content, since SPARTA's files and tables have no fixed ending.
#include "mesh/body/read.h"

#include "base/files.h"
#include "base/machine.h"
#include "base/text.h"
#include "mesh/body/formats/formats.h"

#include <errno.h>
#include <string.h>

#define FORMATS_READ "STL, OBJ, PLY, STEP, IGES, BREP, a SPARTA surface, or a table of x and y"

static const size_t most_bytes = (size_t)4 << 30;

static bool begins(const char *text, const char *beginning) {
    return strncmp(text, beginning, strlen(beginning)) == 0;
}

// Windows writes UTF-16, with a byte-order mark. Returns the same text in UTF-8.
static char *from_utf16(const char *bytes, size_t *size) {
    bool big_endian = bytes[0] == '\xfe';
    char *text = NEW(char, *size / 2 * 3 + 1), *next = text;
    for (size_t at = 2; at + 1 < *size; at += 2) {
        unsigned code =
            (unsigned)(uint8_t)bytes[at + !big_endian] << 8 | (uint8_t)bytes[at + big_endian];
        if (code >= 0x800)
            *next++ = (char)(0xe0 | code >> 12);
        if (code >= 0x80)
            *next++ = (char)(code >= 0x800 ? 0x80 | (code >> 6 & 0x3f) : 0xc0 | code >> 6);
        *next++ = (char)(code >= 0x80 ? 0x80 | (code & 0x3f) : code);
    }
    *size = (size_t)(next - text);
    return text;
}

// Lines that end in CR alone, the no-break space, and the minus sign of a typeset page.
static size_t make_plain(char *text, size_t size) {
    bool only_cr = !memchr(text, '\n', size);
    if (!only_cr && !strstr(text, "\xc2\xa0") && !strstr(text, "\xe2\x88\x92"))
        return size;
    size_t kept = 0;
    for (size_t at = 0; at < size; at++) {
        bool space = begins(text + at, "\xc2\xa0"), minus = begins(text + at, "\xe2\x88\x92");
        text[kept++] = (char)(space                         ? ' '
                              : minus                       ? '-'
                              : only_cr && text[at] == '\r' ? '\n'
                                                            : text[at]);
        at += space ? 1 : minus ? 2 : 0;
    }
    text[kept] = '\0';
    return kept;
}

static bool check_format(const char *path, const char *bytes, size_t size, Error *error) {
    if (size == 0)
        return refuse(error, "%s: is empty; copy or export the body again", path);
    if (begins(bytes, "\x1f\x8b") || begins(bytes, "PK\3\4") || begins(bytes, "BZh9") ||
        begins(bytes, "\xfd"
                      "7zXZ"))
        return refuse(error, "%s: is compressed; unpack it, or export it as " FORMATS_READ, path);
    if (begins(bytes, "$MeshFormat") || begins(bytes, "\x89HDF") || text_ends_with(path, ".geo") ||
        text_ends_with(path, ".su2") || text_ends_with(path, ".cgns"))
        return refuse(error, "%s: is a mesh of the gas; give it as `mesh.file`", path);
    if (begins(bytes, "version https://git-lfs"))
        return refuse(error, "%s: only points to a file in Git LFS; run `git lfs pull`", path);
    if (begins(bytes, "OFF\n") || begins(bytes, "OFF\r") || begins(bytes, "# vtk") || *bytes == '<')
        return refuse(error, "%s: is in a format that is not read; convert it to STL", path);
    return true;
}

static void read_text(Heap *heap) {
    Scanner ahead = heap->in;
    Word first = scan_first_word(&ahead);
    const char *ending = cad_ending(heap->in);
    if (ending)
        read_cad(heap, ending);
    else if (word_is(first, "ply"))
        read_ply(heap);
    else if (is_sparta(heap->in))
        read_sparta(heap);
    else if (word_is(first, "facet") ||
             (word_is(first, "solid") &&
              (strcasestr(ahead.at, "facet") || strcasestr(ahead.at, "endsolid"))) ||
             text_ends_with(heap->in.name, ".stl"))
        read_text_stl(heap);
    else if (is_obj(heap->in) || text_ends_with(heap->in.name, ".obj"))
        read_obj(heap);
    else
        read_table(heap);
}

static bool parse(const char *path, char *bytes, size_t size, Body *body, Error *error) {
    Heap heap = {scanner_start(path, bytes, size, error), body};
    bool ply = begins(bytes, "ply\n") || begins(bytes, "ply\r\n");
    if (ply && strstr(bytes, "format binary")) {
        read_ply(&heap);
    } else if (is_binary_stl(&heap.in)) {
        read_binary_stl(&heap);
    } else {
        heap.in = scanner_start(path, bytes, make_plain(bytes, size), error);
        read_text(&heap);
    }
    if (heap.in.failed || body->facets.count > 0)
        return !heap.in.failed;
    if (body->dimension == 2)
        return refuse(error, "%s: holds no body in a known format; give " FORMATS_READ, path);
    return refuse(error, "%s: has no faces; export the body's surface in triangles", path);
}

bool body_read(const char *path, Body *body, Error *error) {
    *body = (Body){.dimension = 3};
    size_t size, room = memory_available() / 4;
    char *bytes = file_read(path, room < most_bytes ? room : most_bytes, &size);
    if (!bytes)
        return refuse(error, "%s: cannot read the body (%s); %s", path, strerror(errno),
                      errno == EFBIG
                          ? "it must be under 4 GiB, and under a quarter of the free memory"
                          : "check the path");
    if (begins(bytes, "\xff\xfe") || begins(bytes, "\xfe\xff")) {
        char *text = from_utf16(bytes, &size);
        free(bytes);
        bytes = text;
    }
    bool read = check_format(path, bytes, size, error) && parse(path, bytes, size, body, error);
    free(bytes);
    return read;
}
