// cmocka, and a comparison of doubles that shows both values.
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#undef fail // cmocka's; base/error.h has its own

// cmocka does not declare that a failed assertion never returns.
#ifdef __clang_analyzer__
#undef assert_true
#define assert_true(condition) ((condition) ? (void)0 : __builtin_unreachable())
#endif

#define TEST(name) static void name(__attribute__((unused)) void **state)

#define assert_close(value, expected, tolerance)                                                   \
    check_close(value, expected, tolerance, #value, __FILE__, __LINE__)

static inline void check_close(double value, double expected, double tolerance, const char *text,
                               const char *file, int line) {
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%s is %.17g, not %.17g within %.3g\n", text, value, expected, tolerance);
    _fail(file, line);
}

#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }
