// Case entries as JSON.
#pragma once

#include "case/document.h"

#include <jansson.h>

// Numbers and flags get their JSON types. The result belongs to the caller.
json_t *entry_to_json(const Entry *entry);
