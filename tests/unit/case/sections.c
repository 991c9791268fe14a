#include "check.h"

#include "case/changes.h"
#include "case/sections.h"

#include <string.h>

static const char plate[] = "mesh: {file: plate.geo}\n"
                            "gas: {preset: argon}\n"
                            "freestream: {mach: 5, temperature: 300, density: 1}\n"
                            "boundaries:\n"
                            "  plate: {type: wall, temperature: 500}\n"
                            "  outer: {type: farfield}\n"
                            "time: {steps: 10}\n";

// As far as no file is needed, after one --set.
static bool load(Case *c, const char *setting, Error *error) {
    *c = (Case){.document = document_parse("case.yaml", plate, strlen(plate), error)};
    c->solver.reference.length = 1;
    c->solver.has_freestream = true;
    return document_set(c->document, setting, error) &&
           keys_validate(c->document, &case_keys, error) && read_gas(c, ".", error) &&
           read_state(c, entry_find(c->document, "freestream"), &c->solver.freestream, NULL,
                      error) &&
           read_boundaries(c, error);
}

TEST(boundaries_get_their_kinds_values_and_defaults) {
    const double gas_constant = 1.380649e-23 / 6.63e-26; // of argon, by Bird's molecular mass
    Case c;
    Error error;
    assert_true(load(&c, "boundaries.plate.velocity=[1, 2]", &error));
    const Boundary *wall = &c.solver.boundaries[0], *outer = &c.solver.boundaries[1];
    assert_true(boundary_is_wall(wall) && !boundary_is_mirror(wall) && boundary_is_open(outer));
    assert_close(wall->state.theta / 500, gas_constant, 0.01);
    assert_close(wall->state.velocity.y, 2, 0);
    assert_close(wall->accommodation.energy, 1, 0);
    assert_close(outer->state.velocity.x, 5 * sqrt(5 * gas_constant * 300 / 3), 0.1);
    case_release(&c);
}

TEST(a_refusal_names_the_place_and_the_cure) {
    static const char *const faults[][2] = {
        {"boundaries.plate.temperature=null",
         "case.yaml:5: boundaries.plate: a wall needs its temperature; add it"},
        {"boundaries.outer.type=axis",
         "case.yaml:6: boundaries.outer: an axis needs mesh.axisymmetric"},
        {"boundaries.outer.temperature=3", "belongs to type wall, not farfield"},
        {"boundaries.outer.type=farfeld", "did you mean 'farfield'?"},
        {"time.step=5", "did you mean 'steps'?"},
    };
    for (size_t i = 0; i < LENGTH(faults); i++) {
        Case c;
        Error error;
        assert_false(load(&c, faults[i][0], &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        if (!strstr(error.message, faults[i][1]))
            assert_string_equal(error.message, faults[i][1]);
        case_release(&c);
    }
}

TEST(a_change_has_the_restart_rule_of_its_key) {
    static const struct {
        const char *setting;
        RestartRule rule;
    } rules[] = {{"time.steps=20", RESTART_FREE},
                 {"time.stepping=local", RESTART_AVERAGES},
                 {"freestream.mach=6", RESTART_TRANSIENT},
                 {"gas.omega=1", RESTART_REFUSED}};
    Case before, now;
    Error error;
    assert_true(load(&before, "freestream.mach=5.0e0", &error));
    for (size_t i = 0; i < LENGTH(rules); i++) {
        assert_true(load(&now, rules[i].setting, &error));
        KeyChanges changes = changes_find(before.document, now.document);
        assert_int_equal(changes.count, 1);
        assert_int_equal(changes.items[0].rule, rules[i].rule);
        changes_release(&changes);
        case_release(&now);
    }
    case_release(&before);
}

RUN_TESTS(cmocka_unit_test(boundaries_get_their_kinds_values_and_defaults),
          cmocka_unit_test(a_refusal_names_the_place_and_the_cure),
          cmocka_unit_test(a_change_has_the_restart_rule_of_its_key))
