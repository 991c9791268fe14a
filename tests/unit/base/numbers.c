// Exact sums, random streams and statistics.
#include "mean.h"

#include "base/exact_sum.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/statistics.h"
#include "base/vector_math.h"

TEST(an_exact_sum_loses_nothing_in_any_order) {
    const double terms[] = {1e300, 3.25, -1e300, 5e-324, 0x1p-40, -5e-324, -7};
    for (size_t start = 0; start < LENGTH(terms); start++) {
        ExactSum sum = {0};
        for (size_t i = 0; i < LENGTH(terms); i++)
            exact_sum_add(&sum, terms[(start + i) % LENGTH(terms)]);
        assert_close(exact_sum_value(&sum), -3.75 + 0x1p-40, 0);
    }
}

TEST(lanes_are_the_same_numbers_as_single_draws) {
    RandomStream single = {7, 1234567890123, 99, RANDOM_WALL, 3, 0}, wide = single;
    uint32_t lanes[RANDOM_WORDS][LANES], words[RANDOM_WORDS];
    random_draw_lanes(&wide, lanes);
    for (int lane = 0; lane < LANES; lane++) {
        random_draw(&single, words);
        for (int w = 0; w < RANDOM_WORDS; w++)
            assert_int_equal(words[w], lanes[w][lane]);
    }
    assert_int_equal(single.index, wide.index);
}

TEST(every_part_of_the_key_changes_the_numbers) {
    const uint64_t high = UINT64_C(1) << 33;
    RandomStream streams[] = {
        {0},         {.seed = 1},    {.seed = high}, {.step = 1},   {.step = high},
        {.cell = 1}, {.cell = high}, {.purpose = 2}, {.branch = 1}, {.index = 1}};
    uint32_t words[LENGTH(streams)][RANDOM_WORDS];
    for (size_t i = 0; i < LENGTH(streams); i++) {
        random_draw(&streams[i], words[i]);
        for (size_t j = 0; j < i; j++)
            assert_memory_not_equal(words[i], words[j], sizeof words[i]);
    }
    assert_true(random_uniform(0) > 0 && random_uniform(UINT32_MAX) < 1);
}

enum { BATCHES = 32 };

// A first-order autoregression of uniform noise.
static void make_series(RandomStream *stream, double correlation, double series[BATCHES]) {
    double value = 0;
    for (int i = -20; i < BATCHES; i++) {
        uint32_t words[RANDOM_WORDS];
        random_draw(stream, words);
        value = correlation * value + random_uniform(words[0]) - 0.5;
        series[i < 0 ? 0 : i] = value;
    }
}

TEST(error_bars_allow_for_correlation) {
    RandomStream stream = {.seed = 1};
    Mean covered = {0};
    for (int trial = 0; trial < 4000; trial++) {
        double series[BATCHES];
        make_series(&stream, 0.5, series);
        mean_add(&covered,
                 fabs(series_mean(series, BATCHES)) < 2.13 * standard_error(series, BATCHES));
    }
    // Bars that ignored the correlation would cover 76%.
    assert_close(covered.sum / covered.count, 0.95, 5 * mean_error(&covered));
}

TEST(drift_is_told_from_noise) {
    RandomStream stream = {.seed = 1};
    double series[BATCHES];
    make_series(&stream, 0, series);
    assert_true(series_drift(series, BATCHES, 5, 0) == 0);
    for (int i = 0; i < BATCHES; i++)
        series[i] += 0.1 * i;
    assert_true(series_drift(series, BATCHES, 5, 0) > 0);
    assert_true(series_drift(series, BATCHES, 5, 3) == 0);
}

TEST(a_trend_is_what_noise_does_not_explain) {
    RandomStream stream = {.seed = 1};
    double series[BATCHES], line[BATCHES];
    make_series(&stream, 0, series);
    assert_true(series_trend(series, BATCHES, 5, &(double){0}) == 0);
    for (int i = 0; i < BATCHES; i++) {
        line[i] = 7 - 0.5 * i;
        series[i] += line[i];
    }
    assert_true(fabs(series_trend(line, BATCHES, 5, &(double){0}) - 0.5) < 1e-12);
    // The slope of unit noise has a standard error of sqrt(12/n^3).
    double error = sqrt(12 / pow(BATCHES, 3)),
           lost = 0.5 - series_trend(series, BATCHES, 6, &(double){0});
    assert_true(lost > 2 * error && lost < 12 * error);
}

TEST(a_store_s_gains_are_told_from_the_flow_through_it) {
    enum { COUNT = 32 };
    double gains[COUNT], flows[COUNT];
    for (int i = 0; i < COUNT; i++) {
        gains[i] = i % 2 ? 1 : -1;
        flows[i] = 5 + 0.3 * gains[i];
    }
    assert_close(series_remove(flows, gains, COUNT), 0.3, 1e-14);
    assert_close(flows[7], 5, 1e-14);
    assert_close(storage_error(gains, COUNT), 0, 0);
    gains[0] += 8; // one quarter's mean is 1, and the others' 0
    assert_close(storage_error(gains, COUNT), 0.25, 1e-14);
}

TEST(vector_functions_agree_with_the_scalar_ones) {
    enum { COUNT = 2 * LANES };
    double x[COUNT], exps[COUNT], erfcs[COUNT], powers[COUNT];
    float y[COUNT], logs[COUNT], sines[COUNT];
    for (int i = 0; i < COUNT; i++)
        y[i] = (float)(x[i] = 0.05 + 0.125 * i);
    vector_exp(COUNT, x, exps);
    vector_erfc(COUNT, x, erfcs);
    vector_pow(COUNT, x, 0.81, powers);
    vector_logf(COUNT, y, logs);
    vector_sinf(COUNT, y, sines);
    for (int i = 0; i < COUNT; i++) {
        assert_true(fabs(exps[i] / exp(x[i]) - 1) + fabs(erfcs[i] / erfc(x[i]) - 1) +
                        fabs(powers[i] / pow(x[i], 0.81) - 1) <
                    1e-14);
        assert_true(fabsf(logs[i] / logf(y[i]) - 1) + fabsf(sines[i] / sinf(y[i]) - 1) < 2e-6F);
    }
}

RUN_TESTS(cmocka_unit_test(a_store_s_gains_are_told_from_the_flow_through_it),
          cmocka_unit_test(vector_functions_agree_with_the_scalar_ones),
          cmocka_unit_test(an_exact_sum_loses_nothing_in_any_order),
          cmocka_unit_test(lanes_are_the_same_numbers_as_single_draws),
          cmocka_unit_test(every_part_of_the_key_changes_the_numbers),
          cmocka_unit_test(error_bars_allow_for_correlation),
          cmocka_unit_test(drift_is_told_from_noise),
          cmocka_unit_test(a_trend_is_what_noise_does_not_explain))
