#include "parallel/seal.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK_BYTES = 1 << 20 };

typedef struct {
    int64_t crc, length;
} Slice;

static bool read_slice(int file, int64_t start, Slice *slice) {
    unsigned char *chunk = NEW(unsigned char, CHUNK_BYTES);
    int64_t done = 0;
    for (ssize_t got = 1; done < slice->length && got > 0; done += got > 0 ? got : 0) {
        got =
            pread(file, chunk,
                  (size_t)(slice->length - done < CHUNK_BYTES ? slice->length - done : CHUNK_BYTES),
                  start + done);
        slice->crc = (int64_t)crc32((uLong)slice->crc, chunk, got > 0 ? (uInt)got : 0);
    }
    free(chunk);
    return done == slice->length;
}

// The seal that the file should have. Each rank reads a slice.
static bool compute_seal(Team team, int file, const char *path, char seal[SEAL_BYTES],
                         Error *error) {
    struct stat status;
    bool read = file >= 0 && fstat(file, &status) == 0;
    int64_t length = read && status.st_size > SEAL_BYTES ? status.st_size - SEAL_BYTES : 0;
    int64_t start = length / team.size * team.rank;
    Slice own = {0, team.rank + 1 < team.size ? length / team.size : length - start};
    read = read && read_slice(file, SEAL_BYTES + start, &own);
    if (!team_agree(team, read || refuse(error, "%s: cannot read it (%s)", path, strerror(errno)),
                    error))
        return false;
    size_t count;
    Slice *slices = team_gather(team, &own, 1, sizeof own, &count);
    uLong crc = 0;
    for (size_t i = 0; i < count; i++)
        crc = crc32_combine(crc, (uLong)slices[i].crc, slices[i].length);
    free(slices);
    memset(seal, 0, SEAL_BYTES);
    snprintf(seal, SEAL_BYTES, "augkwp seal: %lld bytes follow this block, with CRC-32 %08lx\n",
             (long long)length, crc);
    return true;
}

bool seal_apply(Team team, const char *path, Error *error) {
    int file = open(path, O_RDWR | O_CLOEXEC);
    char seal[SEAL_BYTES];
    bool sealed = compute_seal(team, file, path, seal, error) &&
                  team_agree(team,
                             ((team.rank != 0 || pwrite(file, seal, SEAL_BYTES, 0) == SEAL_BYTES) &&
                              fsync(file) == 0) ||
                                 fail(error, "%s: cannot write (%s)", path, strerror(errno)),
                             error);
    if (file >= 0)
        close(file);
    return sealed;
}

bool seal_verify(Team team, const char *path, Error *error) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    char expected[SEAL_BYTES], found[SEAL_BYTES];
    bool intact =
        compute_seal(team, file, path, expected, error) &&
        team_agree(team,
                   (pread(file, found, SEAL_BYTES, 0) == SEAL_BYTES &&
                    memcmp(found, expected, SEAL_BYTES) == 0) ||
                       refuse(error,
                              "%s: is damaged, cut short or not augkwp's: its CRC does not match",
                              path),
                   error);
    if (file >= 0)
        close(file);
    return intact;
}
