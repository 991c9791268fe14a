#include "check.h"

#include "base/columns.h"
#include "base/lanes.h"

TEST(every_set_of_lanes_is_listed_in_order) {
    for (uint32_t bits = 0; bits < 1U << LANES; bits++) {
        uint32_t list[LANES], count = lanes_list(bits, 100, list), found = 0;
        for (uint32_t lane = 0; lane < LANES; lane++)
            if (bits >> lane & 1)
                assert_int_equal(list[found++], 100 + lane);
        assert_int_equal(count, found);
    }
}

TEST(an_octet_looks_up_its_table) {
    Float8 picked = octet_pick((Float8){10, 11, 12, 13, 14, 15, 16, 17}, 7 - lane_numbers);
    for (int i = 0; i < OCTET; i++)
        assert_close(picked[i], 17 - i, 0);
    assert_int_equal(octet_bits(picked > 14), 0x7);
}

// An odd count, from the middle of each row, and rows in another order.
TEST(columns_hold_what_was_gathered_and_give_back_only_that) {
    enum { WIDTH = 9, FIRST = 2, COUNT = 5 };
    double rows[LANES][WIDTH], copies[LANES][WIDTH] = {{0}};
    Sources sources;
    Targets targets;
    for (int i = 0; i < LANES; i++) {
        for (int k = 0; k < WIDTH; k++)
            rows[i][k] = 100 * i + k;
        sources.of[i] = rows[LANES - 1 - i];
        targets.of[i] = copies[LANES - 1 - i];
    }
    Column columns[COUNT];
    columns_gather(columns, &sources, FIRST, COUNT);
    columns_scatter(columns, &targets, FIRST, COUNT);
    for (int i = 0; i < LANES; i++) {
        for (int k = 0; k < COUNT; k++)
            assert_close(columns[k][i], rows[LANES - 1 - i][FIRST + k], 0);
        for (int k = 0; k < WIDTH; k++)
            assert_close(copies[i][k], k >= FIRST && k < FIRST + COUNT ? rows[i][k] : 0, 0);
    }
}

RUN_TESTS(cmocka_unit_test(every_set_of_lanes_is_listed_in_order),
          cmocka_unit_test(an_octet_looks_up_its_table),
          cmocka_unit_test(columns_hold_what_was_gathered_and_give_back_only_that))
