#include "output/journal.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void put_numbers(FILE *stream, const double *numbers, size_t count, int digits) {
    for (size_t i = 0; i < count; i++)
        if (isnan(numbers[i]))
            fputs(",nan", stream); // never "-nan"
        else
            fprintf(stream, ",%.*g", digits, numbers[i]);
}

// The length of the header and the whole rows up to `step`.
static off_t length_up_to(FILE *stream, int64_t step) {
    off_t length = 0;
    char *line = NULL;
    size_t capacity = 0;
    for (ssize_t got; (got = getline(&line, &capacity, stream)) > 0 && line[got - 1] == '\n' &&
                      (length == 0 || strtoll(line, NULL, 10) <= step);)
        length += got;
    free(line);
    return length;
}

static size_t count_columns(FILE *stream) {
    size_t columns = 1;
    rewind(stream);
    for (int c; (c = fgetc(stream)) != EOF && c != '\n';)
        columns += c == ',';
    return columns;
}

static bool fail_to_write(const Journal *journal, Error *error) {
    return fail(error, "%s: cannot write (%s); check the folder's free space and permissions",
                journal->path, strerror(errno));
}

bool journal_open(Journal *journal, char *path, const char *header, int64_t step, Error *error) {
    *journal = (Journal){fopen(path, "a+e"), path};
    if (!journal->stream)
        return fail_to_write(journal, error);
    rewind(journal->stream);
    off_t kept = length_up_to(journal->stream, step);
    if (ftruncate(fileno(journal->stream), kept) != 0 || fseeko(journal->stream, 0, SEEK_END) != 0)
        return fail_to_write(journal, error);
    if (kept == 0)
        fprintf(journal->stream, "%s\n", header);
    if (!journal_flush(journal, error))
        return false;
    journal->columns = count_columns(journal->stream);
    return fseeko(journal->stream, 0, SEEK_END) == 0 || fail_to_write(journal, error);
}

bool journal_flush(Journal *journal, Error *error) {
    return !journal->stream || (fflush(journal->stream) == 0 && !ferror(journal->stream)) ||
           fail_to_write(journal, error);
}

bool journal_append(char *path, const char *rows, Error *error) {
    Journal journal = {fopen(path, "ae"), path};
    bool written = journal.stream && fputs(rows, journal.stream) >= 0
                       ? journal_flush(&journal, error)
                       : fail_to_write(&journal, error);
    journal_close(&journal);
    return written;
}

void journal_close(Journal *journal) {
    if (journal->stream)
        fclose(journal->stream);
    free(journal->path);
    *journal = (Journal){0};
}
