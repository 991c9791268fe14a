// The arithmetic of a RECORD of state.h, whatever its values are.
#pragma once

#include "solver/state.h"

typedef struct {
    double *rows;
    size_t width; // of a row
} Record;

#define RECORD_OF(record) ((Record){(double *)&(record), sizeof(record).sum / sizeof(double)})

// The steps that a value is taken over: one of these, or from 0 on, a batch of the averages.
enum { SPAN_MEAN = -3, SPAN_RECENT, SPAN_INTERVAL };

// `memory` is the step's part in the recent value, and `weight` that in the sums.
void record_add(Record record, const void *values, double memory, double weight, bool averaging);

void record_clear_sums(Record record);
void record_clear_interval(Record record);
void record_close_batch(Record record, int64_t batch);

// Makes one batch of each pair.
void record_merge_batches(Record record);

// Without averaged steps, the mean is the recent value.
void record_read(Record record, const Clock *clock, int span, void *values);
