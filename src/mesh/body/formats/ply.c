// PLY: the x, y and z of its vertices, and the corners of its faces. All else is passed over.
#include "mesh/body/formats/formats.h"

#include <string.h>

typedef struct {
    const char *name, *alias;
    int bytes;
    enum { SIGNED, UNSIGNED, REAL } kind;
} Type;

static const Type types[] = {{"char", "int8", 1, SIGNED},   {"uchar", "uint8", 1, UNSIGNED},
                             {"short", "int16", 2, SIGNED}, {"ushort", "uint16", 2, UNSIGNED},
                             {"int", "int32", 4, SIGNED},   {"uint", "uint32", 4, UNSIGNED},
                             {"float", "float32", 4, REAL}, {"double", "float64", 8, REAL}};

typedef enum { USE_X, USE_Y, USE_Z, USE_CORNERS, USE_NONE } Use;

typedef struct {
    const Type *length, *value; // only a list has a length
    Use use;
} Property;

// What the format calls an element: so many rows with the same properties.
typedef struct {
    Word name;
    int64_t rows;
    size_t first, end; // its properties
    unsigned uses;     // a bit for each
} Section;

typedef struct {
    Heap *heap;
    bool binary, big_endian;
    ARRAY(Section) sections;
    ARRAY(Property) properties;
} Reader;

static const Type *find_type(Scanner *in, Word word) {
    for (size_t t = 0; t < LENGTH(types); t++)
        if (word_is(word, types[t].name) || word_is(word, types[t].alias))
            return &types[t];
    scanner_refuse(in, "'%.*s' is no type of PLY; export the body again", SHOWN(word));
    return types;
}

static void read_property(Reader *r, Section *section) {
    Scanner *in = &r->heap->in;
    Property property = {.use = USE_NONE};
    Word word = scan_word(in);
    if (word_is(word, "list")) {
        property.length = find_type(in, scan_word(in));
        word = scan_word(in);
    }
    property.value = find_type(in, word);
    Word name = scan_word(in);
    if (word_is(section->name, "vertex") && !property.length)
        property.use = word_is(name, "x")   ? USE_X
                       : word_is(name, "y") ? USE_Y
                       : word_is(name, "z") ? USE_Z
                                            : USE_NONE;
    if (word_is(section->name, "face") && property.length &&
        (word_is(name, "vertex_indices") || word_is(name, "vertex_index")))
        property.use = USE_CORNERS;
    PUSH(r->properties, property);
    section->end++;
    section->uses |= 1u << property.use;
}

static void read_header(Reader *r) {
    Scanner *in = &r->heap->in;
    for (Word word; !word_is(word = scan_first_word(in), "end_header") && !in->failed;
         skip_line(in)) {
        if (word_is(word, "format")) {
            Word format = scan_word(in);
            r->big_endian = word_is(format, "binary_big_endian");
            r->binary = r->big_endian || word_is(format, "binary_little_endian");
        } else if (word_is(word, "element")) {
            Section section = {scan_word(in), 0, r->properties.count, r->properties.count};
            section.rows = word_integer(in, scan_word(in));
            PUSH(r->sections, section);
        } else if (word_is(word, "property") && r->sections.count > 0) {
            read_property(r, &r->sections.items[r->sections.count - 1]);
        } else if (word.length == 0) {
            scanner_refuse(in, "the file ends before 'end_header'; copy or export it again");
        }
    }
    skip_line(in);
    in->at += in->at < in->end;
    in->binary = r->binary;
}

static double read_value(Reader *r, const Type *type) {
    Scanner *in = &r->heap->in;
    if (!r->binary)
        return word_number(in, scan_first_word(in));
    if (in->end - in->at < type->bytes)
        scanner_refuse(in, "the file ends before its last face; copy or export it again");
    if (in->failed)
        return 0;
    uint64_t bits = 0;
    for (int k = 0; k < type->bytes; k++)
        bits = bits << 8 | (uint8_t)in->at[r->big_endian ? k : type->bytes - 1 - k];
    in->at += type->bytes;
    if (type->kind != REAL) {
        double range = (double)(UINT64_C(1) << 8 * type->bytes), value = (double)bits;
        return type->kind == SIGNED && value >= range / 2 ? value - range : value;
    }
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return type->bytes == 8 ? wide.value : narrow.value;
}

static size_t read_below(Reader *r, const Type *type, size_t end, const char *what) {
    double value = read_value(r, type);
    if (value >= 0 && value < (double)end && value == floor(value))
        return (size_t)value;
    scanner_refuse(&r->heap->in, "%s is %.10g, not a whole number under %zu; export the body again",
                   what, value, end);
    return 0;
}

static void read_list(Reader *r, const Property *property) {
    Scanner *in = &r->heap->in;
    if (property->use != USE_CORNERS) {
        for (size_t n = read_below(r, property->length, INT32_MAX, "a list's length");
             n > 0 && !in->failed; n--)
            read_value(r, property->value);
        return;
    }
    uint32_t corners[MOST_POLYGON_CORNERS];
    size_t count =
        read_below(r, property->length, LENGTH(corners) + 1, "a face's count of corners");
    for (size_t k = 0; k < count; k++)
        corners[k] = (uint32_t)read_below(r, property->value, r->heap->body->points.count,
                                          "the index of a corner");
    heap_add_polygon(r->heap, corners, count);
}

static void read_section(Reader *r, const Section *section) {
    Scanner *in = &r->heap->in;
    const unsigned position = 1u << USE_X | 1u << USE_Y | 1u << USE_Z;
    bool vertices = word_is(section->name, "vertex");
    if (vertices && (section->uses & position) != position)
        scanner_refuse(in, "the vertices lack x, y or z; export the body again");
    for (int64_t row = 0; row < section->rows && section->uses && !in->failed; row++) {
        double values[USE_NONE + 1] = {0};
        for (size_t p = section->first; p < section->end; p++) {
            const Property *property = &r->properties.items[p];
            if (property->length)
                read_list(r, property);
            else
                values[property->use] = read_value(r, property->value);
        }
        if (vertices)
            heap_add_point(r->heap, (Vec3){values[USE_X], values[USE_Y], values[USE_Z]});
        if (!r->binary && scan_word(in).length > 0)
            scanner_refuse(in, "the line has more values than the header lists; export it again");
    }
}

void read_ply(Heap *heap) {
    Reader r = {heap};
    read_header(&r);
    for (size_t s = 0; s < r.sections.count; s++)
        read_section(&r, &r.sections.items[s]);
    if (!r.binary && scan_first_word(&heap->in).length > 0)
        scanner_refuse(&heap->in, "there are more rows than the header lists; export it again");
    free(r.sections.items);
    free(r.properties.items);
}
