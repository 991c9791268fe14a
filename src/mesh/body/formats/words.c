#include "mesh/body/formats/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 1 << 20, LONGEST_NUMBER = 127 };

// Control characters count too, such as the ^Z that ends a DOS file.
static bool is_blank(char c) {
    return (unsigned char)c <= ' ';
}

void skip_line(Scanner *in) {
    const char *end = memchr(in->at, '\n', (size_t)(in->end - in->at));
    in->at = end ? end : in->end;
}

Word scan_word(Scanner *in) {
    const char *at = in->at;
    while (at < in->end && *at != '\n' && is_blank(*at))
        at++;
    const char *start = in->at = at;
    if (*at == '#' || in->failed) {
        skip_line(in);
        return (Word){in->at, 0};
    }
    while (!is_blank(*at) && at - start < LONGEST_WORD)
        at++;
    in->at = at;
    return (Word){start, (int)(at - start)};
}

Word scan_first_word(Scanner *in) {
    Word word = scan_word(in);
    while (word.length == 0 && in->at < in->end && !in->failed) {
        in->at++;
        word = scan_word(in);
    }
    return word;
}

bool word_is(Word word, const char *lower_case) {
    size_t length = strlen(lower_case);
    return (size_t)word.length == length && strncasecmp(word.start, lower_case, length) == 0;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

// Up to 15 digits and a power of ten up to 22 are both exact, so one rounding gives what strtod()
// does, several times sooner.
static bool short_decimal(Word word, double *number) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char *at = word.start + (*word.start == '-'), *end = word.start + word.length;
    uint64_t digits = 0;
    int count = 0, power = 0;
    for (; at < end && is_digit(*at); at++, count++)
        digits = 10 * digits + (uint64_t)(*at - '0');
    if (at < end && *at == '.')
        for (at++; at < end && is_digit(*at); at++, count++, power--)
            digits = 10 * digits + (uint64_t)(*at - '0');
    if (end - at == 4 && (*at == 'e' || *at == 'E') && (at[1] == '+' || at[1] == '-') &&
        is_digit(at[2]) && is_digit(at[3])) {
        power += (at[1] == '-' ? -1 : 1) * (10 * (at[2] - '0') + (at[3] - '0'));
        at = end;
    }
    if (at != end || count == 0 || count > 15 || abs(power) > 22)
        return false;
    double size = power < 0 ? (double)digits / powers[-power] : (double)digits * powers[power];
    *number = *word.start == '-' ? -size : size;
    return true;
}

bool word_to_number(Word word, double *number) {
    if (word.length == 0 || word.length > LONGEST_NUMBER)
        return false;
    if (short_decimal(word, number))
        return true;
    char text[LONGEST_NUMBER + 1], *end;
    for (int k = 0; k < word.length; k++) {
        char c = word.start[k];
        if (c == 'x' || c == 'X') // which strtod() would take for hexadecimal
            return false;
        text[k] = (char)(c == ',' ? '.' : c == 'd' || c == 'D' ? 'e' : c);
    }
    text[word.length] = '\0';
    *number = strtod(text, &end);
    return end == text + word.length;
}

static void refuse_word(Scanner *in, Word word, const char *kind) {
    if (word.length > 0)
        scanner_refuse(in, "expected %s, found '%.*s'; correct it, or export the body again", kind,
                       SHOWN(word));
    else
        scanner_refuse(in, "the %s ends where %s should be; copy or export the body again",
                       in->at < in->end ? "line" : "file", kind);
}

double word_number(Scanner *in, Word word) {
    double number;
    if (word_to_number(word, &number))
        return number;
    refuse_word(in, word, "a number");
    return 0;
}

int64_t word_integer(Scanner *in, Word word) {
    double number;
    if (word_to_number(word, &number) && fabs(number) < 1e15 && number == floor(number))
        return (int64_t)number;
    refuse_word(in, word, "a whole number");
    return 0;
}
