#include "solver/loads/record.h"

#include <string.h>

enum { RECENT, SUM, BATCHES, INTERVAL = BATCHES + MAX_BATCHES };

static double *row(Record record, int64_t index) {
    return record.rows + (size_t)index * record.width;
}

static void copy_row(Record record, int64_t to, int64_t from) {
    memcpy(row(record, to), row(record, from), record.width * sizeof(double));
}

void record_add(Record record, const void *values, double memory, double weight, bool averaging) {
    const double *value = values;
    double *recent = row(record, RECENT), *sum = row(record, SUM),
           *interval = row(record, INTERVAL);
    for (size_t k = 0; k < record.width; k++) {
        recent[k] = (1 - memory) * recent[k] + memory * value[k];
        interval[k] += weight * value[k];
        if (averaging)
            sum[k] += weight * value[k];
    }
}

void record_clear_sums(Record record) {
    memset(row(record, SUM), 0, (INTERVAL - SUM) * record.width * sizeof(double));
}

void record_clear_interval(Record record) {
    memset(row(record, INTERVAL), 0, record.width * sizeof(double));
}

void record_close_batch(Record record, int64_t batch) {
    copy_row(record, BATCHES + batch, SUM);
}

void record_merge_batches(Record record) {
    for (int64_t b = 0; b < MAX_BATCHES / 2; b++)
        copy_row(record, BATCHES + b, BATCHES + 2 * b + 1);
}

void record_read(Record record, const Clock *clock, int span, void *values) {
    const Averaging *averaging = &clock->averaging;
    const double *sum = row(record, RECENT),
                 *before = span > 0 ? row(record, BATCHES + span - 1) : NULL;
    double weight = 1, *value = values;
    if (span >= 0) {
        sum = row(record, BATCHES + span);
        weight = averaging->batch_weights[span] - (before ? averaging->batch_weights[span - 1] : 0);
    } else if (span == SPAN_INTERVAL) {
        sum = row(record, INTERVAL);
        weight = clock->interval_weight;
    } else if (span == SPAN_MEAN && averaging->steps > 0) {
        sum = row(record, SUM);
        weight = averaging->weight;
    }
    for (size_t k = 0; k < record.width; k++)
        value[k] = 1 / weight * (sum[k] - (before ? before[k] : 0));
}
