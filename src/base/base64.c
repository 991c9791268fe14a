#include "base/base64.h"

#include <stdint.h>

void base64_write(FILE *stream, const void *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const unsigned char *source = bytes;
    char text[4096];
    size_t length = 0;
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (at + k < size ? source[at + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            text[length++] = (char)(at + k <= size ? digits[group >> (18 - 6 * k) & 63] : '=');
        if (length == sizeof text || at + 3 >= size) {
            fwrite(text, 1, length, stream);
            length = 0;
        }
    }
}
