/* What the files of String's methods share. Each function that returns a bool throws if it is false. */
#ifndef SX_BUILTIN_STRING_H
#define SX_BUILTIN_STRING_H

#include "builtin/text.h"
#include "object/characters.h"

SX_INLINE bool sx_expect_characters(sx_vm *vm, sx_string *string)
{
    if (SX_LIKELY(sx_string_has_characters(vm, string)))
        return true;
    sx_throw(vm, SX_PROTO_UTF8_INTEGRITY_ERROR,
             "The string is not valid UTF-8; send it `bytes` to work on bytes");
    return false;
}

/* Stores an integer, or for a big one a number of the same sign that is beyond any string. */
bool sx_expect_position(sx_vm *vm, sx_value number, int64_t *position);

/* The same, counted from the end of `size` characters if it is negative, and no less than 0. */
bool sx_expect_start(sx_vm *vm, sx_value number, size_t size, size_t *start);

SX_INLINE sx_value sx_slice_value(sx_vm *vm, sx_string *string, size_t start, size_t end)
{
    return sx_immediate(vm, SX_STRING, sx_string_slice(vm, string, start, end));
}

/* A string of these bytes, which is a byte string if `model` is. */
SX_INLINE sx_value sx_string_like(sx_vm *vm, const sx_string *model, const char *bytes, size_t length)
{
    if (model->is_bytes)
        return sx_immediate(vm, SX_STRING, sx_byte_string_new(vm, bytes, length));
    return sx_string_value(vm, bytes, length);
}

#endif
