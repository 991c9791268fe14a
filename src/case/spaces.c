#include "case/spaces.h"

#include "base/memory.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    size_t length; // in bytes; 0 if it is no odd space
    bool has_width;
} OddSpace;

static OddSpace odd_space_at(const char *text) {
    static const struct {
        const char *bytes;
        bool has_width;
    } spaces[] = {{"\u00a0", true},  {"\u2000", true}, {"\u2001", true}, {"\u2002", true},
                  {"\u2003", true},  {"\u2004", true}, {"\u2005", true}, {"\u2006", true},
                  {"\u2007", true},  {"\u2008", true}, {"\u2009", true}, {"\u200a", true},
                  {"\u202f", true},  {"\u205f", true}, {"\u3000", true}, {"\u200b", false},
                  {"\u2060", false}, {"\ufeff", false}};
    for (size_t i = 0; (unsigned char)*text >= 0x80 && i < LENGTH(spaces); i++)
        if (strncmp(text, spaces[i].bytes, strlen(spaces[i].bytes)) == 0)
            return (OddSpace){strlen(spaces[i].bytes), spaces[i].has_width};
    return (OddSpace){0};
}

bool spaces_has_odd(const char *text) {
    for (; text && *text; text++)
        if (odd_space_at(text).length > 0)
            return true;
    return false;
}

// A copy with a zero after it. Broken UTF-16 is left for the parser to refuse.
static char *to_utf8(const char *bytes, size_t *size) {
    char *text = NEW(char, 2 * *size + 1), *in = (char *)bytes, *out = text;
    size_t left = *size, room = 2 * *size;
    if (*size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0)) {
        iconv_t converter = iconv_open("UTF-8", "UTF-16");
        if ((intptr_t)converter != -1) {
            iconv(converter, &in, &left, &out, &room);
            iconv_close(converter);
        }
    }
    if (left > 0)
        memcpy(text, bytes, *size);
    else
        *size = (size_t)(out - text);
    text[*size] = '\0';
    return text;
}

// Zero, which ends the text, is one too.
static bool is_separator(char c) {
    return strchr(" \t\r\n:,[]{}#", c) != NULL;
}

// Whether a key or a value may begin after the first `count` bytes.
static bool is_between_values(const char *text, size_t count) {
    if (count > 0 && text[count - 1] == '-') // that of a list's item
        count--;
    return count == 0 || is_separator(text[count - 1]);
}

static char next_after_odd_spaces(const char *text) {
    for (size_t length; (length = odd_space_at(text).length) > 0;)
        text += length;
    return *text;
}

char *spaces_make_plain(const char *bytes, size_t *size) {
    char *text = to_utf8(bytes, size), quote = 0;
    size_t kept = 0;
    bool in_run = false, replaces = false; // of odd spaces, which all share one fate
    for (size_t at = 0; at < *size;) {
        OddSpace space = odd_space_at(text + at);
        if (space.length > 0 && !in_run)
            replaces = !quote && (is_between_values(text, kept) ||
                                  is_separator(next_after_odd_spaces(text + at)));
        in_run = space.length > 0;
        if (in_run && !replaces) {
            memmove(text + kept, text + at, space.length);
            kept += space.length;
        } else if (space.has_width) {
            text[kept++] = ' ';
        } else if (!in_run) {
            char c = text[at];
            if (c == quote || c == '\n' || c == '\r')
                quote = 0;
            else if (!quote && (c == '"' || c == '\'') && is_between_values(text, kept))
                quote = c;
            text[kept++] = c;
        }
        at += in_run ? space.length : 1;
    }
    *size = kept;
    return text;
}
