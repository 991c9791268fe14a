// Whether the flow of one case is a sound start for another. Local.
#pragma once

#include "case/case.h"

#include <jansson.h>

typedef struct {
    bool forgets_start;      // it is steady and open, so its answer does not depend on the start
    uint64_t family;         // a hash of all that two cases must have in common
    ARRAY(Primitive) states; // that the stream and the open boundaries give
} Likeness;

// Free states.items.
Likeness likeness_of(const Case *c, const json_t *identity);

// From 0 for the same states to 1 for the most unlike that may start each other; above 1 if they
// may not.
double likeness_gap(const Likeness *a, const Likeness *b);
