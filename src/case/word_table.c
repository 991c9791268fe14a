#include "case/word_table.h"

#include "base/files.h"
#include "base/text.h"
#include "case/spaces.h"

#include <errno.h>
#include <string.h>

enum { MOST_BYTES = 16 << 20 };

static void add_line(WordTable *table, const char *path, size_t number, char *text) {
    text[strcspn(text, "#")] = '\0';
    if (!text[strspn(text, " \t\f")])
        return;
    WordLine line = {text_format("%s:%zu", path, number), text_copy(text), {0}};
    char *rest = NULL;
    for (char *word = strtok_r(text, " \t\f", &rest); word; word = strtok_r(NULL, " \t\f", &rest))
        PUSH(line.words, text_copy(word));
    PUSH(*table, line);
}

// A no-break space parts words as any other does.
static void make_spaces_plain(char *text) {
    for (char *at = text; (at = strstr(at, "\u00a0"));)
        at[0] = at[1] = ' ';
}

bool word_table_read(const char *path, WordTable *table, Error *error) {
    *table = (WordTable){0};
    size_t size;
    char *bytes = file_read(path, MOST_BYTES, &size);
    if (!bytes)
        return refuse(error, "%s: cannot read it (%s); check the path", path, strerror(errno));
    char *plain = spaces_make_plain(bytes, &size), *text = NEW(char, size + 1);
    memcpy(text, plain, size);
    free(plain);
    free(bytes);
    bool is_text = strlen(text) == size;
    make_spaces_plain(text);
    char *at = strncmp(text, "\ufeff", 3) == 0 ? text + 3 : text;
    for (size_t number = 1; *at && is_text; number++) {
        size_t length = strcspn(at, "\r\n");
        char *next =
            at + length + (at[length] == '\r' && at[length + 1] == '\n' ? 2 : !!at[length]);
        at[length] = '\0';
        add_line(table, path, number, at);
        at = next;
    }
    free(text);
    return is_text || refuse(error, "%s: this is not text; check the path", path);
}

void word_table_release(WordTable *table) {
    for (WordLine *line = table->items; line && line < table->items + table->count; line++) {
        for (size_t i = 0; i < line->words.count; i++)
            free(line->words.items[i]);
        free(line->words.items);
        free(line->text);
        free(line->place);
    }
    free(table->items);
    *table = (WordTable){0};
}

bool word_line_numbers(const WordLine *line, size_t first, const WordColumn *columns, size_t count,
                       double *numbers, Error *error) {
    for (size_t i = 0; i < count; i++) {
        const WordColumn *column = &columns[i];
        if (first + i >= line->words.count)
            return refuse(error, "%s: the line ends before the %s; add it as word %zu", line->place,
                          column->meaning, first + i + 1);
        const char *word = line->words.items[first + i];
        char *text = text_copy(word), *exponent = strpbrk(text, "dD"); // Fortran's
        if (exponent)
            *exponent = 'e';
        bool is_number = !strpbrk(text, "xX") && text_to_number(text, &numbers[i]);
        free(text);
        if (!is_number)
            return refuse(error, "%s: the %s, '%.40s', is not a number; %s", line->place,
                          column->meaning, word,
                          strchr(word, ',') ? "write a decimal point, and part words by spaces"
                                            : "give a plain number in SI units");
        if (numbers[i] < column->least || numbers[i] > column->most)
            return refuse(error, "%s: the %s is %g; give one from %g to %g, in SI units",
                          line->place, column->meaning, numbers[i], column->least, column->most);
    }
    return true;
}
