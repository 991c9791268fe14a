// SU2's native format: sections that open with KEYWORD= VALUE, and hold an item a line.
#include "mesh/elements.h"
#include "mesh/import/scanner.h"

#include <string.h>

enum { INT = 4, LINE = 2 * MAX_NAME };

typedef struct {
    Scanner in;
    int dimension;
    int32_t marker;
    int64_t markers_left;
    Elements *out;
} Reader;

// Drops the rest of the line, where an item may have its index.
static void end_line(Reader *r) {
    char rest[LINE];
    scan_line(&r->in, rest, sizeof rest);
}

static size_t read_count(Reader *r) {
    size_t count = scan_count(&r->in, INT);
    end_line(r);
    return count;
}

// An item that lacks a number would take one from the next line.
static void expect_on_line(Reader *r) {
    r->in.at += strspn(r->in.at, " \t");
    if (*r->in.at == '\r' || *r->in.at == '\n')
        scanner_refuse(&r->in, "the line has too few numbers; export the mesh again");
}

// Takes `keyword` and its equals sign, if they come next.
static bool take(Reader *r, const char *keyword) {
    size_t length = strlen(keyword);
    if (strncmp(r->in.at, keyword, length) != 0)
        return false;
    length += strspn(r->in.at + length, " \t");
    if (r->in.at[length] != '=')
        return false;
    r->in.at += length + 1;
    return true;
}

static void read_elements(Reader *r, int32_t group) {
    for (size_t i = 0, count = read_count(r); i < count && !r->in.failed; i++) {
        if (scanner_has_more(&r->in) && take(r, "SEND_TO"))
            scanner_refuse(&r->in,
                           "the marker SEND_RECEIVE holds the halo that SU2 adds to a periodic "
                           "or partitioned mesh; use the mesh from before that step");
        int64_t type = scan_integer(&r->in, INT);
        Element element = {.tag = (GlobalIndex)i, .group = group, .shape = SHAPE_LINE};
        while (element.shape < SHAPE_COUNT && vtk_cell_types[element.shape] != type)
            element.shape++;
        if (element.shape == SHAPE_COUNT) {
            scanner_refuse(&r->in,
                           "element type %lld is not one of SU2's linear types; export the mesh at "
                           "first order",
                           (long long)type);
            return;
        }
        for (int k = 0; k < shapes[element.shape].corner_count; k++) {
            expect_on_line(r);
            element.nodes[k] = scan_integer(&r->in, INT);
        }
        end_line(r);
        PUSH(r->out->elements, element);
    }
}

static void read_points(Reader *r) {
    for (size_t i = 0, count = read_count(r); i < count && !r->in.failed; i++) {
        double at[3] = {scan_real(&r->in)};
        for (int axis = 1; axis < r->dimension; axis++) {
            expect_on_line(r);
            at[axis] = scan_real(&r->in);
        }
        end_line(r);
        PUSH(r->out->nodes, (Node){(GlobalIndex)i, {at[0], at[1], at[2]}});
    }
}

static void read_marker(Reader *r) {
    char name[LINE];
    scan_line(&r->in, name, sizeof name);
    r->marker = elements_group(r->out, r->dimension - 1, name);
    if (--r->markers_left < 0)
        scanner_refuse(&r->in,
                       "there are more markers than NMARK announces; export the mesh again");
}

// SU2 ignores text between sections. A line of numbers there is an item that was not counted.
static bool is_item(const char *line) {
    size_t length = strcspn(line, "%#\r\n");
    return strspn(line, "0123456789+-.eE \t") == length && strcspn(line, "0123456789") < length;
}

static void read_section(Reader *r) {
    if (take(r, "NZONE")) {
        if (read_count(r) != 1)
            scanner_refuse(&r->in, "the mesh has several zones; export the fluid's alone");
    } else if (take(r, "NDIME")) {
        r->dimension = scan_integer(&r->in, INT) == 2 ? 2 : 3;
    } else if (is_item(r->in.at)) {
        scanner_refuse(&r->in, "expected a keyword such as NDIME=; a section may hold more than it "
                               "announces; export the mesh again");
    } else if (r->dimension && take(r, "NELEM")) {
        read_elements(r, 0);
    } else if (r->dimension && take(r, "NPOIN")) {
        read_points(r);
    } else if (take(r, "NMARK")) {
        r->markers_left = (int64_t)read_count(r);
        if (r->markers_left > MAX_PATCHES)
            scanner_refuse(&r->in, "there are over %d markers; merge some", MAX_PATCHES);
    } else if (take(r, "MARKER_TAG")) {
        read_marker(r);
    } else if (take(r, "MARKER_ELEMS")) {
        read_elements(r, r->marker);
    } else if (take(r, "NPERIODIC") || take(r, "FFD_NBOX")) { // the mesh is over
        r->in.at = r->in.end;
    } else {
        end_line(r);
    }
}

bool su2_parse(const char *name, const char *bytes, size_t size, Elements *elements, Error *error) {
    Reader r = {scanner_start(name, bytes, size, error), .out = elements};
    elements->group_word = "marker";
    while (scanner_has_more(&r.in))
        read_section(&r);
    if (!r.dimension || elements->nodes.count == 0 || elements->elements.count == 0 ||
        r.markers_left > 0)
        scanner_refuse(&r.in,
                       "the file lacks NDIME, NELEM, NPOIN or a marker; copy or export it again");
    return !r.in.failed;
}
