// A member that is added to the state but not to the layout would be lost at a restart.
#include "check.h"

#include "output/checkpoint_layout.h"
#include "solver/fields.h"

static size_t stored_bytes(const Member *members) {
    size_t bytes = 0;
    for (const Member *member = members; member->name; member++)
        bytes += member->size;
    return bytes;
}

TEST(the_layout_covers_the_whole_state) {
    assert_int_equal(stored_bytes(version_members) + stored_bytes(header_members), sizeof(Header));
    assert_int_equal(stored_bytes(clock_members), sizeof(Clock));
    assert_int_equal(stored_bytes(cell_members), sizeof(Cell));
    assert_int_equal(stored_bytes(sum_members), sizeof(Observed));
    assert_int_equal(stored_bytes(wall_members), sizeof(WallFace));
    assert_int_equal(stored_bytes(count_members), sizeof(uint32_t));
    assert_int_equal(stored_bytes(particle_members), sizeof(Particle));
}

RUN_TESTS(cmocka_unit_test(the_layout_covers_the_whole_state))
