// What a point's result depends on, so that one of another case is never taken for it. Local.
#pragma once

#include "case/case.h"

#include <jansson.h>

// The resolved case without the keys that move no result, and with a digest of each file in place
// of its path. `digests` keeps those by path. The result belongs to the caller.
json_t *identity_of(const Case *c, bool cold, json_t *digests);

// As in "time.steps", or null if there is none. The result belongs to the caller.
char *identity_difference(const json_t *a, const json_t *b);

uint64_t text_hash(uint64_t hash, const char *text);
