// Any bytes as a case file. The mesh that it names is not opened.
#include "case/case.h"
#include "input.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    write_input("input.yaml", bytes, size);
    Case c;
    Error error = {0};
    Primitive state;
    require_verdict(case_load(&(CaseSource){"input.yaml", .script_folder = "."}, &c, &error) &&
                        (!c.initial ||
                         state_evaluate(c.initial, (Vec3){1, 2, 3}, &state, &(Makeup){0}, &error)),
                    &error);
    case_release(&c);
    return 0;
}
