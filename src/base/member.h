// A member of a struct, under the name by which it is stored. A list of them stands for the struct,
// so that no file or checksum depends on its bytes.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { STORED_DOUBLE, STORED_INT64, STORED_UINT32, STORED_FLOAT, STORED_BYTE } StoredType;

typedef struct {
    const char *name; // null ends a list
    StoredType type;
    size_t offset, size; // in the struct, in bytes
    bool optional;       // a file may lack it, and the reader then leaves it as it is
    bool unhashed;       // it is no part of the checksum
} Member;

#define MEMBER_AT(Struct, member)                                                                  \
    .offset = offsetof(Struct, member), .size = sizeof(((Struct *)0)->member)
#define MEMBER(Struct, name, member, type)                                                         \
    { name, type, MEMBER_AT(Struct, member) }
