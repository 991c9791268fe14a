// An outline as rows of x and y, each joined to the next. A blank line starts a new loop, and a
// name after a point starts a new part there.
#include "mesh/body/formats/formats.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MOST_COLUMNS = 32, NO_COLUMN = -1 };

typedef struct {
    Word fields[MOST_COLUMNS];
    int count;
} Row;

// Where a heading puts the columns; `count` is 0 if there is none that names x and y.
typedef struct {
    int count, x, y, z, name;
    bool indented; // its first field is empty
} Columns;

// What the table says of each point, besides its place.
typedef struct {
    Word name;
    const char *place; // in the file
    bool starts_loop;
} Entry;

typedef ARRAY(Entry) Entries;

// What a spreadsheet writes for a failed formula also starts with '#', but is a damaged value.
static bool starts_remark(const char *at) {
    static const char *const failures[] = {"#N/A",  "#DIV/0!", "#VALUE!",
                                           "#REF!", "#NUM!",   "#NAME?"};
    for (size_t f = 0; f < LENGTH(failures) && *at == '#'; f++)
        if (strncmp(at, failures[f], strlen(failures[f])) == 0)
            return false;
    return *at == '#' || *at == '%' || *at == '!';
}

// Quotes keep a field together. Unless `commas_part`, a comma between digits is a decimal point.
static Row split(const char *at, const char *end, bool commas_part) {
    Row row = {0};
    while (at < end && row.count < MOST_COLUMNS && !starts_remark(at)) {
        const char *start = at,
                   *quote = *at == '"' ? memchr(at + 1, '"', (size_t)(end - at - 1)) : NULL;
        if (quote) {
            start++;
            at = quote;
        }
        while (!quote && at < end && (unsigned char)*at > ' ' && *at != ';' && *at != '|' &&
               (*at != ',' || (!commas_part && at > start && isdigit((unsigned char)at[1]))))
            at++;
        if (at > start)
            row.fields[row.count++] =
                (Word){start, at - start < BUFSIZ ? (int)(at - start) : BUFSIZ};
        at++;
    }
    return row;
}

static bool is_number(Word word) {
    double number;
    return word_to_number(word, &number);
}

static Row split_line(const char *at, const char *end) {
    Row row = split(at, end, false);
    bool parted = (row.count > 0 && row.fields[0].start[row.fields[0].length] == ';' &&
                   is_number(row.fields[0])) ||
                  (is_number(row.fields[0]) && is_number(row.fields[1]));
    return parted ? row : split(at, end, true);
}

// True too of a mistyped number, so that its row is refused and not taken for a title.
static bool looks_like_number(Word word) {
    return is_number(word) || (word.length > 0 && strchr("0123456789+-.", *word.start) &&
                               strcspn(word.start, "0123456789") < (size_t)word.length);
}

// As in "x", "X/c" and "x_mm".
static bool names_axis(Word word, char letter) {
    return tolower((unsigned char)*word.start) == letter &&
           (word.length == 1 || !isalpha((unsigned char)word.start[1]));
}

static Columns read_heading(const Row *row) {
    Columns columns = {0, NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN};
    for (int k = 0; k < row->count; k++) {
        Word word = row->fields[k];
        if (*word.start == '(' || *word.start == '[') // a unit
            continue;
        if (names_axis(word, 'x') && columns.x == NO_COLUMN)
            columns.x = columns.count;
        else if ((names_axis(word, 'y') || names_axis(word, 'r')) && columns.y == NO_COLUMN)
            columns.y = columns.count;
        else if (names_axis(word, 'z'))
            columns.z = columns.count;
        else if (word_is(word, "part") || word_is(word, "name"))
            columns.name = columns.count;
        columns.count++;
    }
    return columns.x == NO_COLUMN || columns.y == NO_COLUMN ? (Columns){0} : columns;
}

// A title may speak of x and y without heading the columns, and a column of indices may have no
// heading.
static Columns fit_columns(Columns columns, const Row *first) {
    if (first->count < columns.count - (columns.name != NO_COLUMN))
        return (Columns){0};
    if (!columns.indented || first->count != columns.count + 1)
        return columns;
    return (Columns){columns.count + 1, columns.x + 1, columns.y + 1,
                     columns.z + (columns.z != NO_COLUMN),
                     columns.name + (columns.name != NO_COLUMN)};
}

static bool is_point(const Row *row, Columns columns) {
    return looks_like_number(row->fields[columns.count ? columns.x : 0]) &&
           looks_like_number(row->fields[columns.count ? columns.y : 1]);
}

// Returns the name that the row gives, if any.
static Word read_point(Heap *heap, const Row *row, Columns columns) {
    Scanner *in = &heap->in;
    if (columns.count == 0) {
        bool has_z = looks_like_number(row->fields[2]);
        columns = (Columns){2 + has_z, 0, 1, has_z ? 2 : NO_COLUMN, NO_COLUMN};
    }
    if (!is_point(row, columns))
        scanner_refuse(in, "expected the x and y of a point, found '%.*s'; start a remark with #",
                       SHOWN(row->fields[row->count > 1 && looks_like_number(row->fields[0])]));
    double x = word_number(in, row->fields[columns.x]), y = word_number(in, row->fields[columns.y]);
    int name = columns.name == NO_COLUMN ? columns.count : columns.name;
    if ((columns.z != NO_COLUMN && word_number(in, row->fields[columns.z]) != 0) ||
        (columns.count < row->count && is_number(row->fields[columns.count]) &&
         name == columns.count))
        scanner_refuse(in,
                       "the row has a number besides x and y that is not a z of 0; give an "
                       "outline in the x-y plane, or head all columns, with x and y among them");
    heap_add_point(heap, (Vec3){x, y, 0});
    if (name >= row->count)
        return (Word){0};
    Word first = row->fields[name],
         last = name + 1 < columns.count ? first : row->fields[row->count - 1];
    return (Word){first.start,
                  (int)lesser((double)(last.start - first.start + last.length), MAX_NAME)};
}

// The line before the first point is no title if it has a number under a heading, or is as wide as
// the table and has a decimal fraction.
static bool is_damaged_point(const Row *row, const Row *first, Columns columns) {
    for (int k = 0; k < row->count; k++) {
        Word word = row->fields[k];
        if (is_number(word) &&
            (columns.count > 0 ||
             (row->count == first->count && strcspn(word.start, ".,") < (size_t)word.length)))
            return true;
    }
    return false;
}

// Passes over titles, up to the line of the first point.
static Columns read_titles(Scanner *in) {
    Columns columns = {0};
    Row title = {0};
    for (; in->at < in->end; in->at += in->at < in->end) {
        const char *start = in->at;
        skip_line(in);
        Row row = split_line(start, in->at);
        if (row.count == 0)
            continue;
        if (is_point(&row, columns) || is_point(&row, (Columns){0})) {
            columns = fit_columns(columns, &row);
            bool damaged = is_damaged_point(&title, &row, columns);
            in->at = damaged ? title.fields[0].start : start;
            if (damaged)
                scanner_refuse(in, "the line lacks the x or the y of a point; correct it, or start "
                                   "a title with #");
            break;
        }
        Columns heading = read_heading(&row);
        heading.indented = *start == ',' || *start == ';' || strncmp(start, "\"\"", 2) == 0;
        columns = heading.count ? heading : columns;
        title = heading.count ? (Row){0} : row;
    }
    return columns;
}

static void read_rows(Heap *heap, Entries *entries) {
    Scanner *in = &heap->in;
    Columns columns = read_titles(in);
    bool starts_loop = true;
    for (; in->at < in->end && !in->failed; in->at += in->at < in->end) {
        const char *start = in->at;
        skip_line(in);
        Row row = split_line(start, in->at);
        if (row.count == 0) {
            starts_loop |= start + strcspn(start, "#%!\n") >= in->at;
            continue;
        }
        PUSH(*entries, (Entry){read_point(heap, &row, columns), start, starts_loop});
        starts_loop = false;
        if (entries->count > MOST_SEGMENTS)
            scanner_refuse(in, "has over %d points; export it more coarsely", MOST_SEGMENTS);
    }
}

// Lednicer's airfoils start with the counts of the upper and the lower points. Both sides then run
// from the nose.
static size_t skip_counts(const Body *body, Entries *entries) {
    const Vec3 *points = body->points.items;
    double upper = points[0].x, lower = points[0].y;
    if (upper < 2 || lower < 2 || upper != floor(upper) ||
        upper + lower + 1 != (double)entries->count ||
        norm(subtract(points[1], points[1 + (size_t)upper])) > 0)
        return 0;
    entries->items[1 + (size_t)upper].starts_loop = true;
    return 1;
}

static void join_points(Heap *heap, Entries *entries) {
    size_t first = skip_counts(heap->body, entries), loops = 0;
    entries->items[first].starts_loop = true;
    for (size_t i = first; i < entries->count; i++)
        loops += entries->items[i].starts_loop;
    bool double_spaced = loops == entries->count - first && loops > 1;
    for (size_t i = first; i < entries->count && !heap->in.failed; i++) {
        const Entry *entry = &entries->items[i];
        bool starts = entry->starts_loop && !double_spaced,
             ends = i + 1 == entries->count || (entry[1].starts_loop && !double_spaced);
        heap->in.at = entry->place;
        if (entry->name.length > 0 || starts) {
            char name[MAX_NAME + 1];
            snprintf(name, sizeof name, "%.*s", entry->name.length,
                     entry->name.start ? entry->name.start : "");
            heap_name_part(heap, name);
        }
        if (starts && ends)
            scanner_refuse(&heap->in, "the point stands alone; a blank line starts a new loop, so "
                                      "list each loop's points without one");
        if (!ends)
            heap_add_facet(heap, (uint32_t)i, (uint32_t)i + 1, 0);
    }
    if (first > 0) // no part of the outline, so it must not widen the box
        heap->body->points.items[0] = heap->body->points.items[1];
}

void read_table(Heap *heap) {
    Entries entries = {0};
    heap->body->dimension = 2;
    read_rows(heap, &entries);
    if (entries.count > 0 && !heap->in.failed)
        join_points(heap, &entries);
    free(entries.items);
}
