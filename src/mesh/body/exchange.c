#include "mesh/body/exchange.h"

#include <errno.h>
#include <stdio.h>

static bool put(FILE *stream, const void *items, size_t size, size_t count) {
    return !count || fwrite(items, size, count, stream) == count;
}

static bool get(FILE *stream, void *items, size_t size, size_t count) {
    errno = EIO;
    return fread(items, size, count, stream) == count;
}

bool exchange_write(const char *path, const SurfaceJob *job, const Body *body) {
    FILE *stream = fopen(path, "wb");
    if (!stream)
        return false;
    size_t counts[3] = {body->points.count, body->facets.count, body->parts.count};
    bool written = put(stream, job, sizeof *job, 1) && put(stream, counts, sizeof counts, 1) &&
                   put(stream, body->points.items, sizeof(Vec3), counts[0]) &&
                   put(stream, body->facets.items, sizeof(Facet), counts[1]) &&
                   put(stream, body->parts.items, sizeof(Part), counts[2]);
    return fclose(stream) == 0 && written;
}

bool exchange_read(const char *path, SurfaceJob *job, Body *body) {
    *body = (Body){.dimension = 3};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return false;
    size_t counts[3];
    bool read = get(stream, job, sizeof *job, 1) && get(stream, counts, sizeof counts, 1);
    if (read) {
        RESERVE(body->points, body->points.count = counts[0]);
        RESERVE(body->facets, body->facets.count = counts[1]);
        RESERVE(body->parts, body->parts.count = counts[2]);
        read = get(stream, body->points.items, sizeof(Vec3), counts[0]) &&
               get(stream, body->facets.items, sizeof(Facet), counts[1]) &&
               get(stream, body->parts.items, sizeof(Part), counts[2]);
    }
    fclose(stream);
    return read;
}
