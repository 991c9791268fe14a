#include "check.h"

#include "base/memory.h"
#include "case/atmosphere.h"

// From table I of the standard: km, kg/m3, K, and the molar mass.
TEST(the_equations_give_the_standard_s_table) {
    static const double table[][4] = {
        {0, 1.2250, 288.15, 28.964},     {11, 0.36480, 216.77, 28.964},
        {32, 1.3555e-2, 228.49, 28.964}, {50, 1.0269e-3, 270.65, 28.964},
        {75, 3.9921e-5, 208.40, 28.964}, {85.999, 6.959e-6, 186.87, 28.95},
        {86, 6.958e-6, 186.87, 28.95},   {100, 5.604e-7, 195.08, 28.40},
        {120, 2.222e-8, 360.00, 26.20},  {150, 2.076e-9, 634.39, 24.10},
        {200, 2.541e-10, 854.56, 21.30}, {300, 1.916e-11, 976.01, 17.73},
        {400, 2.803e-12, 995.83, 15.98}, {500, 5.215e-13, 999.24, 14.33},
        {700, 3.070e-14, 999.97, 8.00},  {1000, 3.561e-15, 1000.0, 3.94}};
    for (size_t i = 0; i < LENGTH(table); i++) {
        Atmosphere air = standard_atmosphere(1e3 * table[i][0]);
        assert_close(air.density / table[i][1], 1, 2e-3);
        assert_close(air.temperature / table[i][2], 1, 5e-4);
        assert_close(8314.32 / air.gas_constant / table[i][3], 1, 2e-3);
    }
}

RUN_TESTS(cmocka_unit_test(the_equations_give_the_standard_s_table))
