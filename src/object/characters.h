/* A string as a sequence of characters: code points, or bytes in a byte string. */
#ifndef SX_OBJECT_CHARACTERS_H
#define SX_OBJECT_CHARACTERS_H

#include "object/text.h"

void sx_string_scan(sx_vm *vm, sx_string *string);

/* Whether it is valid UTF-8. Only the first call reads the string. */
SX_INLINE bool sx_string_is_well_formed(sx_vm *vm, sx_string *string)
{
    if (string->encoding == SX_UNSCANNED)
        sx_string_scan(vm, string);
    return string->encoding != SX_MALFORMED;
}

/* Of a string that has been found well formed. */
size_t sx_code_point_count(sx_string *string);

/* Must have answered true for a string before any function below is given it. */
SX_INLINE bool sx_string_has_characters(sx_vm *vm, sx_string *string)
{
    return string->is_bytes || sx_string_is_well_formed(vm, string);
}

/* Whether each character is one byte. */
SX_INLINE bool sx_string_is_narrow(const sx_string *string)
{
    return string->encoding == SX_ASCII || string->is_bytes;
}

SX_INLINE size_t sx_string_size(sx_string *string)
{
    return sx_string_is_narrow(string) ? string->length : sx_code_point_count(string);
}

/* Where character `index` starts; `index` may be the size. Takes amortised constant time. */
size_t sx_string_offset(sx_vm *vm, sx_string *string, size_t index);

/* Where the character that starts at `offset` ends. */
size_t sx_string_step(sx_vm *vm, sx_string *string, size_t offset);

/* How many characters start from offset `start` up to `end`. */
size_t sx_string_count(sx_vm *vm, sx_string *string, size_t start, size_t end);

/* The offset of the first `part` at or after offset `start`, or -1. Matches only whole characters. */
ptrdiff_t sx_string_find(sx_vm *vm, sx_string *string, sx_string *part, size_t start);

/* The same for any string, with no regard to characters. */
ptrdiff_t sx_string_find_bytes(sx_vm *vm, sx_string *string, sx_string *part, size_t start);

#endif
