// The Threefry that stands in for Random123's. The known answers are those of Random123 1.14.
#include "check.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/threefry.h"

enum { ROUNDS = 13 };

TEST(it_gives_the_known_answers) {
    const ThreefryBlock ones = {{UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}};
    const struct {
        ThreefryBlock counter, key, answer;
    } known[] = {{{{0}}, {{0}}, {{0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a}}},
                 {ones, ones, {{0xc4189358, 0x1c9cc83a, 0xd5881c67, 0x6a0a89e0}}},
                 {{{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}},
                  {{0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89}},
                  {{0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1}}}};
    for (size_t i = 0; i < LENGTH(known); i++) {
        ThreefryBlock words = threefry(ROUNDS, known[i].counter, known[i].key);
        assert_memory_equal(words.v, known[i].answer.v, sizeof words.v);
    }
}

TEST(the_streams_draw_its_words) {
    RandomStream stream = {.seed = 7, .step = 11, .cell = 99, .purpose = RANDOM_WALL, .branch = 3};
    for (uint32_t index = 0; index < 1000; index++) {
        uint32_t words[RANDOM_WORDS];
        random_draw(&stream, words);
        ThreefryBlock own = threefry(ROUNDS, (ThreefryBlock){{index, 99, RANDOM_WALL, 3}},
                                     (ThreefryBlock){{7, 0, 11, 0}});
        assert_memory_equal(words, own.v, sizeof words);
    }
}

RUN_TESTS(cmocka_unit_test(it_gives_the_known_answers),
          cmocka_unit_test(the_streams_draw_its_words))
